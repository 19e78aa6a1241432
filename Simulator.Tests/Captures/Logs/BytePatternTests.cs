using CsCheck;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Logs;

/// <summary>A byte's edges are copied from a pattern where the block has room. A block of one has none, and is the plain twin.</summary>
public class BytePatternTests
{
    [Theory]
    [InlineData("{1}\n")]
    [InlineData("[{0}.5] {1}\n")]
    public void Three_wires_get_the_same_edges_in_blocks_of_any_size(string form) => Compare(
        (index, bytes) => string.Format(null, form, index, BitConverter.ToString(bytes).Replace('-', ' ')), [0, 1, 2], [2], [1, 0]);

    [Fact]
    public void Two_wires_get_the_same_edges_in_blocks_of_any_size() => Compare(
        (index, bytes) => $"68 {bytes[^1]:X2}\n48 11\n6A {bytes[0]:X2}\n", [0, 1], [1]);

    private static void Compare(Func<int, byte[], string> print, params int[][] selections) =>
        Gen.Select(Gen.Byte.Array[1, 16].Array[1, 8], Gen.Int[2, 300]).Holds(10, input =>
        {
            using var scratch = new Scratch();
            byte[][] frames = [.. input.Item1.SelectMany(data => (byte[][])[[0x40], [0xC0, .. data], [0x8F]])];
            string path = scratch.Write("log", string.Concat(frames.Select((bytes, index) => print(index, bytes))));
            foreach (int[] places in selections)
                Load.Channels(path, places, input.Item2).Changes.Should().Equal(Load.Channels(path, places, blockLength: 1).Changes);
        });
}
