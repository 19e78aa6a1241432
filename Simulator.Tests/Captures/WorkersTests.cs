using Htm16xx.Sim.Captures;

namespace Htm16xx.Sim.Tests.Captures;

public class WorkersTests
{
    private static CancellationToken Unhung => TestContext.Current.CancellationToken;

    [Fact]
    public void A_ring_gives_its_blocks_in_order_and_reads_nothing_past_the_end()
    {
        int reads = 0;
        var ring = new BlockRing<int>("test", block => (block[0] = ++reads) <= 50 ? 1 : 0, blocks: 4, blockLength: 1);

        int[] taken = [.. Enumerable.Range(0, 52).SelectMany(_ => ring.Take(Unhung).ToArray())];
        ring.DisposeAndWait();

        taken.Should().Equal(Enumerable.Range(1, 50));
        reads.Should().Be(51);
    }

    [Fact]
    public void A_failure_comes_after_the_blocks_before_it_and_is_never_taken_for_the_end()
    {
        int reads = 0;
        using var ring = new BlockRing<int>("test", _ => ++reads < 3 ? reads : throw new IOException("gone"), blocks: 8, blockLength: 2);

        ring.Take(Unhung).Count.Should().Be(1);
        ring.Take(Unhung).Count.Should().Be(2);
        ring.Invoking(each => each.Take(Unhung)).Should().Throw<IOException>().WithMessage("gone");
        ring.Invoking(each => each.Take(Unhung)).Should().Throw<IOException>();
    }

    [Fact]
    public void With_no_thread_the_caller_runs_the_jobs_up_to_the_one_that_it_wants()
    {
        using var workers = new Workers("test", count: 0);
        Task<int>[] jobs = [.. Enumerable.Range(0, 3).Select(number => workers.Start(() => number))];

        workers.HelpUntil(jobs[1]).Should().Be(1);

        jobs.Select(job => job.IsCompleted).Should().Equal(true, true, false);
    }

    [Fact]
    public void The_wait_for_a_blocked_job_can_be_given_up_and_closing_cancels_those_behind_it()
    {
        using var started = new ManualResetEventSlim();
        using var release = new ManualResetEventSlim();
        var workers = new Workers("test");
        Task<bool> blocked = workers.Start(() =>
        {
            started.Set();
            return release.Wait(Timeout.Infinite, Unhung);
        });
        Task<bool> behind = workers.Start(() => true);
        started.Wait(Unhung);

        Workers.EndsWithin(blocked, TimeSpan.FromMilliseconds(1)).Should().BeFalse();
        blocked.Invoking(job => Workers.ResultOf(job, new CancellationToken(canceled: true))).Should().Throw<OperationCanceledException>();
        workers.Dispose();
        release.Set();
        workers.DisposeAndWait();

        Workers.ResultOf(blocked, Unhung).Should().BeTrue();
        behind.IsCanceled.Should().BeTrue();
    }
}
