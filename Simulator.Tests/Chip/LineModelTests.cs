using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Tests.Chip;

/// <summary>A line reads high after RC ln 2.5, which is 916.29 ns for 10 k and 100 pF. The chip lets go 300 ns after CLK falls.</summary>
public sealed class LineModelTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1000, 0x01)]
    [InlineData(double.PositiveInfinity, 0x00)]
    public void The_ready_made_host_is_on_the_same_lines(double ohms, byte read)
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { PullUpOhms = ohms });
        chip.SetDio(SimTime.Zero, DioDrive.Low);
        chip.Press("K3/KS1");
        chip.Advance(SimTime.FromMilliseconds(20));

        new BusHost(chip).ReadKeys()[0].Should().Be(read);
    }

    [Theory]
    [InlineData("TM1638", "pull-up 10k", 1217, true)]
    [InlineData("TM1638", "pull-up 10k", 1216, false)]
    [InlineData("TM1638", "capacitance 1nF", 9463, true)]
    [InlineData("TM1638", "capacitance 1nF", 9462, false)]
    [InlineData("TM1638", "pull-up 1k\ncapacitance 1nF", 1217, true)]
    [InlineData("TM1638", "pull-up none", 40_000, false)]
    [InlineData("TM1668", "pull-up none", 1519, true)]
    [InlineData("TM1668", "pull-up none", 1518, false)]
    public void A_key_bit_reads_1_only_once_the_line_has_risen(string part, string settings, int sampledAfter, bool isRead)
    {
        // Bit 3 of the first key byte on a TM1668, which has 13.3 k inside, and bit 4 on a TM1638.
        (string key, string bits) = part == "TM1638" ? ("K3/KS2", "10") : ("K1/KS2", "08");

        Passes($"""
            chip {part}
            {settings}
            timing clk-low 50us clk-high 50us sample {sampledAfter}ns
            press {key}
            wait 20ms
            read 1
            expect keys {(isRead ? bits : "00")}
            expect {(isRead ? "no finding slow-rise" : "finding slow-rise 1 time")}
            expect no finding dio-not-released
            """);
    }

    // The line needs 2.3 us. The first 1 is sampled 0.7 us after the chip lets go, and the second 2.7 us after.
    [Fact]
    public void A_run_of_ones_gives_the_line_longer() => Passes("""
        chip TM1638
        capacitance 250pF
        press K2/KS1 K1/KS1
        wait 20ms
        read 1
        expect keys 04
        """);

    [Theory]
    [InlineData(92, 0x8F)]
    [InlineData(91, 0x0E)]
    public void A_one_that_is_sent_by_letting_go_arrives_late(int bitDelay, int received)
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { LinePicofarads = 10_000 });
        List<byte> bytes = [];
        chip.Model.Observer = new TransactionCollector(chip.Model, transaction => bytes.Add(transaction.Bytes[0].Value));
        SimTime delay = SimTime.FromMicroseconds(bitDelay);

        chip.SetDio(chip.Now, DioDrive.Low);
        chip.SetStb(chip.Now + delay, false);
        for (int bit = 0; bit < 8; bit++)
        {
            chip.SetClk(chip.Now + delay, false);
            chip.SetDio(chip.Now, (0x8F >> bit & 1) != 0 ? DioDrive.Released : DioDrive.Low);
            chip.SetClk(chip.Now + delay, true);
        }

        chip.SetStb(chip.Now + delay, true);
        bytes.Should().Equal((byte)received);
    }

    [Fact]
    public void A_snapshot_keeps_a_rise_under_way()
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { PullUpOhms = 10_000 });
        chip.SetDio(SimTime.Zero, DioDrive.Low);
        chip.SetDio(SimTime.FromMicroseconds(1), DioDrive.Released);
        ChipSnapshot rising = chip.Save();
        chip.SetDio(SimTime.FromNanoseconds(1100), DioDrive.Low);

        chip.Restore(rising);

        chip.ReadDio(SimTime.FromNanoseconds(1916)).Should().BeFalse();
        chip.ReadDio(SimTime.FromNanoseconds(1917)).Should().BeTrue();
    }

    [Fact]
    public void Any_line_may_be_slow_and_a_pull_up_may_join_in_half_way()
    {
        ChipModel chip = new VirtualChip("TM1638", new ChipOptions { PullUpOhms = 35_000 }).Model;
        chip.Drive(SimTime.Zero, Pins.Clk, new LineDrive(0, 0));
        chip.Drive(SimTime.Zero, Pins.Clk, new LineDrive(Pins.Clk, Pins.Clk));

        // Alone it would take 3207 ns. The 2207 that are left are halved.
        chip.Drive(SimTime.FromMicroseconds(1), Pins.Clk, new LineDrive(Pins.Clk, Pins.Clk, Pins.Clk));

        chip.AdvanceTo(SimTime.FromNanoseconds(2103));
        (chip.Port.Levels & Pins.Clk).Should().Be(0);
        chip.AdvanceTo(SimTime.FromNanoseconds(2104));
        (chip.Port.Levels & Pins.Clk).Should().Be(Pins.Clk);
    }

    [Fact]
    public void Values_are_read_as_a_circuit_diagram_gives_them()
    {
        "10k|4.7k|4k7|470|470R|1M|10 kohm|none|10|10m|k|-1k".Split('|').Select(LineQuantity.Ohms)
            .Should().Equal(10e3, 4700, 4700, 470, 470, 1e6, 10e3, double.PositiveInfinity, null, null, null, null);
        "100pF|10nF|4n7|0.1uF|22p|100|2uF|0pF".Split('|').Select(LineQuantity.Picofarads)
            .Should().Equal(100, 10e3, 4700, 100e3, 22, null, null, null);
        Assert.Throws<ArgumentOutOfRangeException>(() => new VirtualChip("TM1638", new ChipOptions { PullUpOhms = double.NaN }));
    }

    private void Passes(string vector)
    {
        Outcome outcome = Htm.Run("test", scratch.Write("a.vec", $"version 2\n{vector}\n"));

        outcome.Exit.Should().Be(0, outcome.ToString());
    }
}
