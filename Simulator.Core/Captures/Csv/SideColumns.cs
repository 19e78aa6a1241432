using System.Text;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Columns that stand beside the samples and are none: an oscilloscope's settings, and repeats of the time.</summary>
internal static class SideColumns
{
    // Fewer alike could be chance.
    private const int FewestRepeatedRows = 8;

    /// <summary>
    /// Tektronix puts a name in one column and its value in the next, beside the first rows of samples. Removes such columns, and gives
    /// the name that a <c>Source</c> setting states to the column of volts after its times.
    /// </summary>
    public static void RemoveSettings(CsvTable table, List<ColumnSurvey> surveys)
    {
        int lastRow = table.Rows.Count - 1;
        for (int first = 0; first < surveys.Count; first++)
        {
            ColumnSurvey labels = surveys[first];
            if (!labels.HasText || labels.Heading.Name.Length > 0 || labels.LastFilledRow == lastRow)
                continue;
            int count = surveys.Skip(first).TakeWhile(survey => survey.LastFilledRow <= labels.LastFilledRow).Count();
            surveys.RemoveRange(first, count);
            if (first + 1 < surveys.Count && SettingIn(table, labels.Column, "source") is { Length: > 0 } source)
                surveys[first + 1].Heading = new CsvHeading(source, SettingIn(table, labels.Column, "vertical units") ?? "");
        }
    }

    /// <summary>Channels that were saved one by one and put side by side each bring the same times.</summary>
    public static void RemoveRepeatsOf(ColumnSurvey time, CsvTable table, List<ColumnSurvey> surveys)
    {
        if (table.Rows.Count >= FewestRepeatedRows)
            surveys.RemoveAll(survey => survey != time && survey.KeepsRising && table.Rows.TrueForAll(row => Repeats(row, survey)));

        bool Repeats(TextLine row, ColumnSurvey survey)
        {
            CsvCells cells = table.Split(row);
            return cells[survey.Column].SequenceEqual(cells[time.Column]);
        }
    }

    private static string? SettingIn(CsvTable table, int column, string name)
    {
        foreach (TextLine row in table.Rows)
        {
            CsvCells cells = table.Split(row);
            if (Ascii.EqualsIgnoreCase(cells[column], name))
                return Encoding.ASCII.GetString(cells[column + 1]);
        }

        return null;
    }
}
