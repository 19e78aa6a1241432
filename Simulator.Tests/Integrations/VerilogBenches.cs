using System.Collections.Concurrent;
using Htm16xx.Sim.Tests.Native;

namespace Htm16xx.Sim.Tests.Integrations;

/// <summary>Runs testbenches with <c>integrations/verilog/simulate</c>. Each keeps its folder, and so is compiled only once.</summary>
public sealed class VerilogBenches : IDisposable
{
    public const string Icarus = "icarus";
    public const string Verilator = "verilator";

    private readonly ConcurrentDictionary<string, Scratch> folders = [];

    public static string InIntegration(string path) => Path.Combine(Outside.Repository, "integrations", "verilog", path);

    public void Dispose()
    {
        foreach (Scratch folder in folders.Values)
            folder.Dispose();
    }

    internal Scratch FolderOf(string bench) => folders.GetOrAdd(bench, _ => new Scratch());

    internal Outcome Run(string bench, string simulator, params string[] args)
    {
        Outside.Find("gcc");
        Outside.Find(simulator == Icarus ? "iverilog" : "verilator");

        // The benches are short, so optimizing would cost more than it saves.
        string[] quickly = simulator == Verilator ? ["--unroll-count", "1", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"] : [];
        return Published.RunIn(FolderOf(bench), [InIntegration("simulate"), simulator, .. quickly, .. args]);
    }
}
