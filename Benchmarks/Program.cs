using BenchmarkDotNet.Running;
using Htm16xx.Sim.Benchmarks;

if (args is ["compare", string tool, string folder, .. var rest])
{
    var table = new ComparisonTable(rest.Where(word => word != "--dry"));
    try
    {
        new Comparison(tool, folder, rest.Contains("--dry"), table).Run();
        return table.Rows > 0 ? 0 : throw new InvalidOperationException("no row has such a name.");
    }
    catch (InvalidOperationException e)
    {
        Console.Error.WriteLine($"compare: {e.Message}");
        return 2;
    }
}

// BenchmarkDotNet exits 0 when a benchmark throws, so the summaries decide.
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).ToList();
bool allRan = summaries.Count > 0 && summaries.All(s => !s.HasCriticalValidationErrors && s.Reports.All(r => r.Success));
return allRan ? 0 : 1;
