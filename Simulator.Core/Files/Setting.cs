namespace Htm16xx.Sim.Files;

/// <summary>
/// How a message names something that the caller can set: <c>`Stb`</c>, or with a value, <c>`Stb = "D3"`</c>. The names are those of
/// the public options. A front end with other names for them, such as the command line's flags, respells them.
/// </summary>
internal readonly record struct Setting(string Name)
{
    public static Setting Chip => new(nameof(Chip));

    public static Setting Board => new(nameof(Board));

    public static Setting PowerOn => new(nameof(PowerOn));

    public static Setting Stb => new(nameof(Stb));

    public static Setting Clk => new(nameof(Clk));

    public static Setting Dio => new(nameof(Dio));

    public static Setting Dout => new(nameof(Dout));

    public static Setting SampleRateHz => new(nameof(SampleRateHz));

    public static Setting Deglitch => new(nameof(Deglitch));

    public static Setting Radix => new(nameof(Radix));

    public static Setting BitOrder => new(nameof(BitOrder));

    public static Setting Vdd => new(nameof(Vdd));

    public static Setting Mcu => new(nameof(Mcu));

    public static Setting ClockHz => new(nameof(ClockHz));

    public static Setting Duration => new(nameof(Duration));

    public static Setting PullUpOhms => new(nameof(PullUpOhms));

    public static Setting LinePicofarads => new(nameof(LinePicofarads));

    public static Setting Presses => new(nameof(Presses));

    public static Setting Signals => new(nameof(Signals));

    public static Setting Capture => new(nameof(Capture));

    /// <summary>The three that say where the bus is.</summary>
    public static string BusPins => $"{Stb}, {Clk} and {Dio}";

    public static string PinsOf(bool isTwoWire) => isTwoWire ? $"{Clk} and {Dio}" : BusPins;

    public string With(string value) => $"`{Name} = \"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"`";

    public override string ToString() => $"`{Name}`";
}
