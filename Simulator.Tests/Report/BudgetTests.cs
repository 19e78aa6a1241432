using Htm16xx.Sim.Cli.Report;

namespace Htm16xx.Sim.Tests.Report;

public class BudgetTests
{
    [Fact]
    public void Displays_are_thinned_evenly_and_the_last_stays()
    {
        var track = new DisplayTrack(100);
        const int Count = 300;

        for (int n = 0; n < Count; n++)
            track.Add(new DisplayChange(Bench.Us(n), default, default), n);

        track.Changes.Select(change => change.Time)
            .Should().Equal(Enumerable.Range(0, Count).Where(n => n % 4 == 0 || n == Count - 1).Select(n => Bench.Us(n)));
    }

    [Fact]
    public void A_long_faulty_run_is_kept_in_part_with_its_worst_place()
    {
        // Every clock is too short, and the shortest comes after the transaction list is full.
        var trace = new Trace { Low = 300, High = 300, Setup = 150 };
        PinChange[] usual = trace.Send("40").Changes[1..], worst = new Trace { Low = 200, High = 300, Setup = 150 }.Send("40").Changes[1..];
        var tested = new ChipUnderTest(new ChipPlan(PartCatalog.Get("TM1638"), null, new ChipSetup()));
        ChipModel chip = tested.Model;
        var recording = new Recording(tested, SimTime.Zero, null, new Budget(Stretches: 10, ListBytes: 20_000));

        chip.Apply(trace.Changes[0]);
        for (int n = 0; n < 4000; n++)
        {
            foreach (PinChange change in n == 1370 ? worst : usual)
                chip.Apply(change with { Time = change.Time + Bench.Us(10 * n) });
        }

        recording.Finish();

        recording.Detail.Stretches.Count.Should().BeInRange(10, 30);
        recording.Detail.WindowCutAt.Should().NotBeNull();
        recording.Transactions.CutAt.Value.Should().BeLessThan(Bench.Us(13_700));
        recording.Detail.Stretches.SelectMany(stretch => stretch.Rows).Select(row => row.Number).Should().Contain([1370, 1371, 1372]);
        recording.Detail.Stretches.SelectMany(stretch => stretch.Edges).Select(edge => edge.Time)
            .Should().Contain(worst.Select(change => change.Time + Bench.Us(13_700)));
    }
}
