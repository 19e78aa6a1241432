namespace Htm16xx.Sim.Parts;

/// <summary>Where a part's datasheet disagrees with itself, and which reading the model takes.</summary>
internal static class Contradictions
{
    private const string HtmMultiplexed = "HTM1616 HTM1618 HTM1620 HTM1620B HTM1628 HTM1630 HTM1667 HTM1668";

    private static readonly (string Sheets, string Text)[] All =
    [
        ("TM1638 TM1639 TM1649", "The text asks for a tWAIT of 2 us and the table for 1 us. Under 1 us is an error, under 2 us a warning."),
        ("TM1628 TM1630", "The text asks for a tWAIT of 2 us, and points to a table that has none. Other Titan tables say 1 us. "
            + "Under 1 us is an error, under 2 us a warning."),
        ("TM1616 TM1618 TM1620B TM1649", "The oscillator is 450 kHz in the list of features and 500 kHz in the table. The model has 500."),
        ("TM1649", "The absolute limits are given twice: a supply of 6.5 V or 7 V, and inputs 0.3 V or 0.5 V past it. "
            + "The model has the stricter."),
        ("TM1639", "The K pins' pull-down is 7.3 k in the pin table and 10 k in the electrical one."),
        (HtmMultiplexed, "Addresses up to 0F are allowed, though the RAM ends at 0D. Data for 0E and 0F is dropped."),
        ("HTM1616 HTM1618", "In one edition the mode table headed HTM1616 is the HTM1618's. The HTM1616 has mode 0 only."),
        ("HTM1630", "The RAM and key maps show SEG1/KS1, for which there is no pin. Its bits do nothing."),
        ("HTM1630", "The key table is headed 7*4. The matrix is 7 x 1."),
        ("HTM1628 HTM1667 HTM1668", "The key table is headed 8*4. The matrix is 10 x 2."),
        ("HTM1639", "The key table leaves bit 7 unused. It is K0, like bit 3."),
        ("TM1637", "The pin table has key bits change on rising CLK. On silicon they were seen to change on falling CLK, as modelled."),
        ("TM1650 TM1651", "The ACK is said to end at the ninth rising CLK, which would be a STOP. The model holds it until CLK falls."),
        ("TM1650", "The worked example of a key code does not agree with the table. The model has the table."),
        ("TM1640", "A strobe width is listed, with no strobe. The absolute SEG and GRID currents look swapped, and are as printed."),
        ("FD628", "The supply starts at 3.3 V in the electrical table and at 3.3 V less 10% in the pin table. The model has the wider."),
        ("FD620", "The highest clock is printed as 1 kHz, beside a pulse width of 400 ns. The model has 1 MHz."),
        ("PT6961", "The text speaks of four display modes, and the table has two. The model has modes 2 and 3."),
        ("PT6961", "At a supply of 3 V a low is printed as at most 0.3 V, and at 5 V as 0.3 VDD. The model has 0.3 VDD."),
        ("SM1628C", "The modes have 10 to 13 segments in the list of features and 11 to 13 in the text. The model has 10 to 13."),
        ("CS1694", "The keys are given as both 10 x 2 and 10 x 3. There is no K3 pin, so the model has 10 x 2."),
        ("CS1694", "The power-on mode is given as 7 grids of 11 segments, which no mode has. The model has 7 of 10."),
    ];

    public static IEnumerable<string> For(Part part) =>
        All.Where(item => item.Sheets.Split(' ').Contains(part.BaseName)).Select(item => item.Text);
}
