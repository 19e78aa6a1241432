using CsCheck;
using Htm16xx.Sim.Tests.TwoWire;

namespace Htm16xx.Sim.Tests.Reference;

public class TwoWireLockStepTests
{
    private static readonly byte[] Commands =
        [0x40, 0x44, 0x42, 0x88, 0x8F, 0x80, 0xC0, 0xC3, 0xC5, 0xCE, 0x48, 0x4A, 0x4F, 0x68, 0x6A, 0x6E];

    internal static readonly Gen<byte[]> Frame = Gen.Select(
        Gen.Int[0, Commands.Length + 2], Gen.Byte, Gen.Byte.Array[0, 7],
        (index, any, rest) => (byte[])[index < Commands.Length ? Commands[index] : any, .. rest]);

    [Theory]
    [InlineData("TM1636")]
    [InlineData("TM1637")]
    [InlineData("TM1640")]
    [InlineData("TM1650")]
    [InlineData("TM1651")]
    public void The_engine_agrees_with_the_plain_model_after_every_edge(string name)
    {
        long transactions = 0;

        Gen.Select(Frame.Array[1, 12], Property.Seed, Property.OneIn(2)).Holds(40, input =>
        {
            (byte[][] frames, int seed, bool isDamaged) = input;
            var random = new Random(seed);
            var script = new Script(name, hasChip: false);
            foreach (byte[] frame in frames)
                script.Send(frame);
            IEnumerable<(bool IsClk, bool High)> moves = isDamaged ? script.Moves.SelectMany(move => Damage(move, random)) : script.Moves;
            transactions += Compare(name, moves);
        });

        transactions.Should().BeGreaterThan(150);
    }

    private static (bool IsClk, bool High)[] Damage((bool IsClk, bool High) move, Random random) => random.Next(120) switch
    {
        0 => [],
        1 => [move, (random.Next(2) == 0, random.Next(2) == 0)],
        _ => [move],
    };

    private static long Compare(string name, IEnumerable<(bool IsClk, bool High)> moves)
    {
        var chip = new VirtualChip(name);
        var heard = new Recorder();
        var plain = new ReferenceTwoWire(name);
        chip.Model.Observer = heard;
        foreach ((bool isClk, bool high) in moves)
        {
            if (isClk)
            {
                chip.SetClk(chip.Now, high);
                plain.SetClk(high);
            }
            else
            {
                chip.SetDio(chip.Now, high ? DioDrive.Released : DioDrive.Low);
                plain.SetDio(high);
            }

            bool line = chip.ReadDio(chip.Now + SimTime.FromMicroseconds(3));
            Assert.Equal((plain.Line, plain.IsOn, plain.Brightness), (line, chip.DisplayOn, chip.Brightness));
            Assert.Equal(plain.Transactions, chip.Transactions);
            Assert.True(plain.Ram.AsSpan().SequenceEqual([.. chip.Ram]));
        }

        Assert.Equal(plain.Bytes, heard.Bytes.Select(each => each.Value));
        return plain.Transactions;
    }
}
