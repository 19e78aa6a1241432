using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Tests.Waveforms;

public class SignalSetTests
{
    [Theory]
    [InlineData("clk, Stb;clk", "CLK STB")]
    [InlineData("bus", "STB CLK DIO DOUT")]
    [InlineData("din", "DIO")]
    [InlineData("grid*", "GRID1 GRID2 GRID3 GRID4 GRID5 GRID6 GRID7")]
    [InlineData("SEG9-16", "SEG9 SEG10 SEG12 SEG13 SEG14")]
    [InlineData("grid3..grid1", "GRID3 GRID2 GRID1")]
    [InlineData("ram9-b,seg1,RAM_00", "SEG1 RAM_09 RAM_0A RAM_0B RAM_00")]
    [InlineData("registers", "ADDRESS FIXED_ADDRESS DISPLAY_ON BRIGHTNESS MODE")]
    public void Names_groups_and_ranges_are_understood(string typed, string names)
    {
        var set = SignalSet.Parse(PartCatalog.Get("HTM1628"), [typed]);

        set.Wires.Select(wire => wire.Name).Concat(set.Registers.Select(register => register.Name)).Should().Equal(names.Split(' '));
    }

    [Theory]
    [InlineData("gird1", "*Did you mean GRID1?*")]
    [InlineData("SEG11", "*no signal 'SEG11'*SEG1-10, 12-14*")]
    [InlineData("BIN", "*no signal 'BIN'*")]
    [InlineData("SEG1-GRID2", "*no signal*")]
    [InlineData("SEG1-2-3", "*no signal*")]
    [InlineData("SEG1-99999999999", "*no signal*")]
    [InlineData(",", "*no signal is named*")]
    public void Anything_else_is_refused_with_help(string typed, string message) =>
        FluentActions.Invoking(() =>
            SignalSet.Parse(PartCatalog.Get("HTM1628"), [typed])).Should().Throw<InputException>().WithMessage(message);
}
