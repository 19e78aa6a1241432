namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Every format by name, for tests that go through them all.</summary>
internal static class Formats
{
    public static readonly string[] Names =
    [
        "vcd", "vcd.gz", "csv", "scope.csv", "1.sr", "2.sr", "wide.sr", "analog.sr", "mixed.sr", "dsl", "5.lac", "6.lac",
        "1.sal", "2.sal", "3.sal", "0.export", "1.export", "analog0.export", "analog1.export",
    ];

    /// <summary>An archive's members, a folder's files, or a text file's one content.</summary>
    public static List<(string Name, byte[] Content)> Parts(string format, Recorded recorded) => format switch
    {
        "vcd" or "vcd.gz" => [("", Save.Vcd(recorded, statesRate: true))],
        "csv" => [("", Save.Csv(recorded))],
        "scope.csv" => [("", Save.ScopeCsv(recorded))],
        "1.sr" or "2.sr" => Save.Sr(recorded, format[0] - '0'),
        "wide.sr" => Save.Sr(recorded, unitSize: 5),
        "analog.sr" => Save.AnalogSr(recorded),
        "mixed.sr" => Save.AnalogSr(recorded, logicProbes: 2),
        "dsl" => Save.Dsl(recorded),
        "5.lac" or "6.lac" => [("", SavePico.Lac(recorded, format[0] - '0'))],
        "1.sal" or "2.sal" or "3.sal" => SaveSaleae.Sal(recorded, format[0] - '0'),
        "0.export" or "1.export" => SaveSaleae.Export(recorded, format[0] - '0'),
        "analog0.export" or "analog1.export" => SaveSaleae.AnalogExport(recorded, format[6] - '0'),
        _ => throw new ArgumentException(format),
    };

    /// <summary>Packs the parts as the format does, and returns the path to open.</summary>
    public static string WriteAs(this Scratch scratch, string format, List<(string Name, byte[] Content)> parts) =>
        Path.GetExtension("." + format) switch
        {
            ".export" => scratch.WriteFolder(parts, format),
            ".gz" => scratch.Write(format, Save.Gzip(parts[0].Content)),
            ".sr" or ".dsl" or ".sal" => scratch.Write(format, Save.Zip(parts)),
            _ => scratch.Write(format, parts[0].Content),
        };
}
