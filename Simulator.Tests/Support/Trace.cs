using System.Text;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>Builds bus traffic edge by edge, with every interval in nanoseconds and legal unless changed.</summary>
internal sealed class Trace
{
    private readonly List<PinChange> changes = [];
    private ulong levels = Pins.Stb | Pins.Clk | Pins.Dio;

    public Trace() => changes.Add(new PinChange(SimTime.Zero, levels));

    public long Low { get; set; } = 1000;

    public long High { get; set; } = 1000;

    /// <summary>How long before the rising clock DIO changes.</summary>
    public long Setup { get; set; } = 500;

    /// <summary>The high time after a read command's eighth bit.</summary>
    public long ReadWait { get; set; } = 3000;

    public long ClkToStb { get; set; } = 2000;

    public long StbHigh { get; set; } = 2000;

    public long Now { get; private set; }

    public PinChange[] Changes => [.. changes];

    public SimTime End => SimTime.FromNanoseconds(Now + 2000);

    public Trace Wait(long nanoseconds)
    {
        Now += nanoseconds;
        return this;
    }

    public Trace Set(ulong pin, bool high)
    {
        levels = high ? levels | pin : levels & ~pin;
        var time = SimTime.FromNanoseconds(Now);
        if (changes[^1].Time == time)
            changes.RemoveAt(changes.Count - 1);
        if (changes.Count == 0 || changes[^1].Levels != levels)
            changes.Add(new PinChange(time, levels));
        return this;
    }

    /// <summary>One transaction for each string of hex bytes. Key bytes follow their read command as the line carried them.</summary>
    public Trace Send(params string[] transactions)
    {
        foreach (string transaction in transactions)
            Open().Bytes(transaction).Close();
        return this;
    }

    public Trace Open() => Wait(StbHigh).Set(Pins.Stb, false);

    public Trace Close() => Wait(ClkToStb).Set(Pins.Stb, true);

    public Trace Bytes(string hex)
    {
        byte[] bytes = Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));
        for (int i = 0; i < bytes.Length; i++)
        {
            if (i == 1 && (bytes[0] & 0xC3) == 0x42)
                Wait(ReadWait - High);
            Bits(bytes[i], 8);
        }

        return this;
    }

    /// <summary>Clocks bits out, lowest first, and stops at the last rising edge.</summary>
    public Trace Bits(int value, int count)
    {
        for (int bit = 0; bit < count; bit++)
            Wait(High).Set(Pins.Clk, false).Wait(Low - Setup).Set(Pins.Dio, (value >> bit & 1) != 0).Wait(Setup).Set(Pins.Clk, true);
        return this;
    }

    public string ToVcd()
    {
        var text = new StringBuilder("$timescale 1ns $end\n$scope module bus $end\n");
        (ulong Pin, string Name)[] wires =
            [(Pins.Stb, "STB"), (Pins.Clk, "CLK"), (Pins.Dio, "DIO"), (Pins.Dout, "DOUT"), (Pins.Bin2, "BIN2")];
        wires = [.. wires.Where((wire, i) => i < 3 || changes.Any(change => (change.Levels & wire.Pin) != 0))];
        for (int i = 0; i < wires.Length; i++)
            text.Append($"$var wire 1 {(char)('!' + i)} {wires[i].Name} $end\n");
        text.Append("$upscope $end\n$enddefinitions $end\n");
        ulong before = ~changes[0].Levels;
        foreach (var change in changes)
        {
            text.Append($"#{change.Time.Picoseconds / 1000}\n");
            for (int i = 0; i < wires.Length; i++)
            {
                if (((before ^ change.Levels) & wires[i].Pin) != 0)
                    text.Append($"{((change.Levels & wires[i].Pin) != 0 ? 1 : 0)}{(char)('!' + i)}\n");
            }

            before = change.Levels;
        }

        return text.Append($"#{End.Picoseconds / 1000}\n").ToString();
    }
}
