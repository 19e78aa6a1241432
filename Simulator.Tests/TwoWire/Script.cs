using System.Text;

namespace Htm16xx.Sim.Tests.TwoWire;

/// <summary>Two-wire edges written by hand, a move every 3 us, without the library's host.</summary>
/// <param name="part">Whose bytes they are: TM1650's are an I2C bus's too.</param>
/// <param name="hasChip">Whether DIO is low in each ninth clock.</param>
internal sealed class Script(string part, bool hasChip = true)
{
    public const string Clock = "40; C0 06 DB 4F 66; 8A";

    public List<(bool IsClk, bool High)> Moves { get; } = [];

    /// <summary>Frames in hex, between semicolons.</summary>
    public Script Send(string frames)
    {
        foreach (string frame in frames.Split(';'))
            Send(Convert.FromHexString(frame.Replace(" ", "")));
        return this;
    }

    public void Send(byte[] bytes)
    {
        Moves.Add((false, false));
        foreach (byte value in bytes)
        {
            for (int bit = 0; bit < 8; bit++)
                Bit((value >> (part == "TM1650" ? 7 - bit : bit) & 1) != 0);
            if (part != "TM1640")
                Bit(!hasChip);
        }

        Bit(false);
        Moves.Add((false, true));
    }

    public string Vcd(string clk = "CLK", string dio = "DIO") => VcdOf((this, clk, dio));

    /// <summary>The buses one after another, each on its named lines.</summary>
    public static string VcdOf(params (Script Script, string Clk, string Dio)[] buses)
    {
        List<string> names = [.. buses.SelectMany(bus => new[] { bus.Clk, bus.Dio }).Distinct()];
        var text = new StringBuilder("$timescale 1us $end\n");
        names.ForEach(name => text.Append($"$var wire 1 {Code(name)} {name} $end\n"));
        text.Append("$enddefinitions $end\n#0\n");
        names.ForEach(name => text.Append($"1{Code(name)}\n"));
        int time = 0;
        foreach ((Script script, string clk, string dio) in buses)
        {
            foreach ((bool isClk, bool high) in script.Moves)
                text.Append($"#{time += 3}\n{(high ? 1 : 0)}{Code(isClk ? clk : dio)}\n");
        }

        return text.Append($"#{time + 5000}\n").ToString();

        char Code(string name) => (char)('a' + names.IndexOf(name));
    }

    private void Bit(bool high) => Moves.AddRange([(true, false), (false, high), (true, true)]);
}
