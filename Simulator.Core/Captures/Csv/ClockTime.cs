using System.Globalization;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>A time of day with any date, such as <c>2026-01-30T14:06:09.197352115+00:00</c>. DateTime stops at 100 ns.</summary>
/// <param name="Seconds">Whole seconds, in UTC if there is an offset.</param>
/// <param name="Picoseconds">The fraction.</param>
/// <param name="FractionStart">Where the fraction's digits start in the cell.</param>
/// <param name="FractionEnd">Where they end.</param>
internal readonly record struct ClockTime(long Seconds, long Picoseconds, int FractionStart, int FractionEnd)
{
    public static bool TryParse(ReadOnlySpan<byte> cell, out ClockTime time)
    {
        time = default;
        int colon = cell.IndexOf((byte)':');
        if (colon < 1 || cell.Length < colon + 6 || cell[colon + 3] != ':' || !char.IsAsciiDigit((char)cell[0]))
            return false;
        int hourStart = colon >= 2 && char.IsAsciiDigit((char)cell[colon - 2]) ? colon - 2 : colon - 1;
        if (!TryWhole(cell[hourStart..colon], 24, out int hour) || !TryWhole(cell.Slice(colon + 1, 2), 59, out int minute)
            || !TryWhole(cell.Slice(colon + 4, 2), 60, out int second) || !TryDay(cell[..hourStart].TrimEnd("Tt "u8), out int day))
        {
            return false;
        }

        int start = colon + 6, end = start;
        long fraction = 0;
        if (cell[start..] is [(byte)'.' or (byte)',', ..] && CsvNumber.TryParse(cell[start..], cell[start], out CsvNumber number))
        {
            if (number.IsScientific || !number.TryScale(Text.TimeUnit.Second, out fraction))
                return false;
            (start, end) = (start + 1, start + number.DigitsEnd);
        }

        if (!TryOffset(cell[end..].TrimStart((byte)' '), out int offset))
            return false;
        time = new ClockTime(((day * 24L + hour) * 60 + minute - offset) * 60 + second, fraction, start, end);
        return true;
    }

    private static bool TryWhole(ReadOnlySpan<byte> digits, int most, out int value) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value) && value <= most;

    // Only a date that starts with its year is unambiguous. Others count as day 0, so passing midnight shows as time running backwards.
    private static bool TryDay(ReadOnlySpan<byte> date, out int day)
    {
        day = 0;
        if (date.Length != 10 || date[4] is not ((byte)'-' or (byte)'/' or (byte)'.') || date[7] != date[4])
            return !date.ContainsAny(",;\t|"u8);
        if (!TryWhole(date[..4], 9999, out int year) || !TryWhole(date[5..7], 12, out int month) || year == 0 || month == 0
            || !TryWhole(date[8..], DateTime.DaysInMonth(year, month), out int dayOfMonth) || dayOfMonth == 0)
        {
            return false;
        }

        day = new DateOnly(year, month, dayOfMonth).DayNumber;
        return true;
    }

    private static bool TryOffset(ReadOnlySpan<byte> zone, out int minutes)
    {
        minutes = 0;
        if (zone is [] or [(byte)'Z' or (byte)'z'] || zone.SequenceEqual("UTC"u8))
            return true;
        if (zone is not [(byte)'+' or (byte)'-', _, _, .. var rest] || !TryWhole(zone[1..3], 23, out int hours)
            || !(rest.IsEmpty || TryWhole(rest.TrimStart((byte)':'), 59, out minutes)))
        {
            return false;
        }

        minutes = (hours * 60 + minutes) * (zone[0] == '-' ? -1 : 1);
        return true;
    }
}
