using BenchmarkDotNet.Running;
using Htm16xx.Sim.Benchmarks;

if (args is ["compare", string tool, string folder, .. var rest])
{
    new Comparison(tool, folder, rest is ["--dry"]).Run();
    return 0;
}

// BenchmarkDotNet exits 0 when a benchmark throws, so the summaries decide.
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).ToList();
bool allRan = summaries.Count > 0 && summaries.All(s => !s.HasCriticalValidationErrors && s.Reports.All(r => r.Success));
return allRan ? 0 : 1;
