namespace Htm16xx.Sim.Tests.Chip;

public class AppearanceTests
{
    [Fact]
    public void All_grids_at_once_look_as_they_do_one_by_one() => Property.Seed.Holds(40, seed =>
    {
        var random = new Random(seed);
        foreach (Part part in PartCatalog.All)
        {
            var ram = new UInt128((ulong)random.NextInt64() << 1, (ulong)random.NextInt64() * 3);
            int? mode = Any([null, .. part.ModeNumbers.Cast<int?>()]);
            var state = new DisplayState(ram, random.Next(1 << part.RamBytes), Any<bool?>([null, true, false]), 3, mode)
            {
                KeyPin = Any<bool?>([null, true]),
            };

            var look = Appearance.Of(part, state);

            (look.Lit, look.Unknown).Should().Be(Appearance.GridByGrid(part, state), part.Name);
        }

        T Any<T>(T[] choices) => choices[random.Next(choices.Length)];
    });
}
