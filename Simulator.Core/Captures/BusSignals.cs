using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures;

/// <summary>Which channel is which pin. A two-wire bus has no STB, and a capture of the touch port alone has no bus.</summary>
internal sealed record BusSignals(
    Channel? Stb, Channel? Clk, Channel? Dio, Channel? Dout = null, Channel? Bin2 = null, Channel? Bin3 = null)
{
    /// <summary>Whether any pin was picked for what it does rather than named by the user or the file.</summary>
    public bool FoundByBehaviour { get; init; }

    /// <summary>Whether the user, or a name that only this family uses, says that these lines are the chip's.</summary>
    public bool IsVouchedFor { get; init; }

    /// <summary>Whether every channel that could select another device on these lines is accounted for.</summary>
    public bool IsAlone { get; init; }

    /// <summary>Of a two-wire bus that was found by its traffic: the protocol which that suits best.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>In the bit order of <see cref="Pins"/>.</summary>
    public IReadOnlyList<(string Pin, Channel? Channel)> InPinOrder =>
        [("STB", Stb), ("CLK", Clk), ("DIO", Dio), ("DOUT", Dout), ("BIN2", Bin2), ("BIN3", Bin3)];

    /// <summary>Those of the pins that were captured.</summary>
    public IEnumerable<Channel> Channels => InPinOrder.Select(pin => pin.Channel).OfType<Channel>();

    /// <summary>The order in which chips are listed: by STB's channel, then by DIO's and CLK's.</summary>
    public static int ByChannel(BusSignals left, BusSignals right) =>
        (left.Stb?.Index, left.Dio?.Index, left.Clk?.Index).CompareTo((right.Stb?.Index, right.Dio?.Index, right.Clk?.Index));

    /// <summary>Such as <c>STB=D3 CLK=D1 DIO=D0</c>.</summary>
    public override string ToString() =>
        string.Join(' ', InPinOrder.Where(pin => pin.Channel is not null).Select(pin => $"{pin.Pin}={pin.Channel!.Name}"));
}
