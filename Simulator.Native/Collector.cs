using System.Diagnostics.CodeAnalysis;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Native;

internal static class Collector
{
    /// <summary>Keeps the garbage collector from starting a thread of its own in the host.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "This library owns its runtime, and has no other start.")]
    internal static void WorkInForeground() => GCSettings.LatencyMode = GCLatencyMode.Batch;
}
