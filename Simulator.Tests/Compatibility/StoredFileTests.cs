namespace Htm16xx.Sim.Tests.Compatibility;

/// <summary>Files stored with the release open whole for good.</summary>
public class StoredFileTests
{
    // Vectors that expect a result which has since been corrected, each with what was wrong. They may fail, but must still run.
    private static readonly Dictionary<string, string> Corrected = new()
    {
        ["vectors/parts/tm1630.vec"] = "On a TM1630, command 03 selects five grids, not seven.",
    };

    public static TheoryData<string> Vectors => Release.FilesIn("vectors", "recordings");

    public static TheoryData<string> Parts => Release.FilesIn("parts");

    public static TheoryData<string> Boards => Release.FilesIn("boards");

    [Theory]
    [MemberData(nameof(Vectors))]
    public void A_vector_still_passes_unless_it_expects_a_wrong_result(string file)
    {
        Outcome outcome = Htm.Run("test", Release.PathOf(file));

        outcome.Exit.Should().Be(Corrected.ContainsKey(file) ? 1 : 0, "{0}", outcome);
    }

    [Theory]
    [MemberData(nameof(Parts))]
    public void A_part_file_loses_no_value(string file) =>
        ShouldKeepEveryLine(file, PartFileWriter.Write(PartCatalog.Get(Release.PathOf(file))));

    [Theory]
    [MemberData(nameof(Boards))]
    public void A_board_file_loses_no_value(string file) =>
        ShouldKeepEveryLine(file, BoardFileWriter.Write(BoardCatalog.Get(Release.PathOf(file), PartCatalog.Get("TM1638"))));

    // Today's writer may add lines, and give a later version.
    private static void ShouldKeepEveryLine(string file, string writtenToday)
    {
        string[] values = [.. Release.Lines(file).Where(line => line is not ("" or ['#', ..] or "version = 1"))];

        values.Should().NotBeEmpty();
        writtenToday.Split('\n').Should().ContainInOrder(values);
    }
}
