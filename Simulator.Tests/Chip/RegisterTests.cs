namespace Htm16xx.Sim.Tests.Chip;

public class RegisterTests
{
    [Theory]
    [InlineData("TM1638", "40|C1 01 02 03", "-- 01 02 03 -- -- -- -- -- -- -- -- -- -- -- --")]
    [InlineData("TM1638", "44|C1 01 02 03", "-- 03 -- -- -- -- -- -- -- -- -- -- -- -- -- --")]
    [InlineData("TM1638", "CF 01 02", "02 -- -- -- -- -- -- -- -- -- -- -- -- -- -- 01")]
    [InlineData("TM1628", "CD 01 02 03 04", "04 -- -- -- -- -- -- -- -- -- -- -- -- 01")]
    [InlineData("TM1628", "CE 01 02 03|40 04|C2 05", "-- -- 05 -- -- -- -- -- -- -- -- -- -- --")]
    [InlineData("TM1628", "C2|40 01|8F 02", "-- -- 01 02 -- -- -- -- -- -- -- -- -- --")]
    [InlineData("TM1628", "C0 01|42 01 00|C1 02", "01 02 -- -- -- -- -- -- -- -- -- -- -- --")]
    [InlineData("TM1628", "40 01", "-- -- -- -- -- -- -- -- -- -- -- -- -- --")]
    public void Data_lands_where_the_pointer_is(string part, string traffic, string ram) =>
        new Trace().Send(traffic.Split('|')).Play(part).Ram().Should().Be(ram);

    [Fact]
    public void At_power_on_the_pointer_is_0_the_display_off_and_the_mode_3()
    {
        var chip = new Trace().Send("40 01").Play("TM1628", powerOn: true);

        chip.Ram().Should().StartWith("01 --");
        (chip.Display.On, chip.Display.Brightness, chip.Display.Mode).Should().Be((false, 0, 3));
    }

    [Fact]
    public void In_mid_run_the_registers_are_unknown_until_written()
    {
        var chip = new Trace().Send("40").Play("TM1628");

        (chip.Display.On, chip.Display.Brightness, chip.Display.Mode).Should().Be((null, null, null));
    }

    [Theory]
    [InlineData("TM1628", false)]
    [InlineData("HTM1628", true)]
    public void A_change_of_mode_turns_only_a_Titan_display_off(string part, bool on)
    {
        var chip = new Trace().Send("03", "C0 3F", "8B", "01").Play(part);

        (chip.Display.On, chip.Display.Mode, chip.Display[0]).Should().Be((on, 1, 0x3F));
    }

    [Fact]
    public void Clocks_with_STB_high_are_ignored() =>
        new Trace().Send("C0").Bytes("FF FF").Send("40 01").Play().Ram().Should().StartWith("01 --");
}
