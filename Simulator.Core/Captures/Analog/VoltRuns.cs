using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>Questions about a run of samples, answered four samples at a time.</summary>
internal static class VoltRuns
{
    /// <summary>Oscilloscopes write a huge number for a sample out of range.</summary>
    public const float MaxVolts = 1e6f;

    /// <summary>False for NaN too.</summary>
    public static bool IsReal(float volts) => Math.Abs(volts) <= MaxVolts;

    public static bool AreAllReal(ReadOnlySpan<float> volts)
    {
        Vector128<float> real = Vector128<float>.AllBitsSet;
        foreach (Vector128<float> four in MemoryMarshal.Cast<float, Vector128<float>>(volts))
            real &= Vector128.LessThanOrEqual(Vector128.Abs(four), Vector128.Create(MaxVolts));
        bool areReal = real.AsInt32() == Vector128<int>.AllBitsSet;
        foreach (float one in LeftOver(volts))
            areReal &= IsReal(one);
        return areReal;
    }

    /// <summary>Of samples that are all real.</summary>
    public static (float Min, float Max) Range(ReadOnlySpan<float> volts)
    {
        Vector128<float> mins = Vector128.Create(float.MaxValue);
        Vector128<float> maxes = Vector128.Create(float.MinValue);
        foreach (Vector128<float> four in MemoryMarshal.Cast<float, Vector128<float>>(volts))
        {
            mins = Vector128.MinNative(mins, four);
            maxes = Vector128.MaxNative(maxes, four);
        }

        float min = float.MinNative(float.MinNative(mins[0], mins[1]), float.MinNative(mins[2], mins[3]));
        float max = float.MaxNative(float.MaxNative(maxes[0], maxes[1]), float.MaxNative(maxes[2], maxes[3]));
        foreach (float one in LeftOver(volts))
        {
            min = float.MinNative(min, one);
            max = float.MaxNative(max, one);
        }

        return (min, max);
    }

    private static ReadOnlySpan<float> LeftOver(ReadOnlySpan<float> volts) => volts[^(volts.Length % Vector128<float>.Count)..];
}
