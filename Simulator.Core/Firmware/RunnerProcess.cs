using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Firmware;

/// <summary>The runner as a child process, which never outlives this. Its death or hang is an <see cref="InputException"/>.</summary>
internal sealed class RunnerProcess : IDisposable
{
    // Silence is counted in ticks rather than by the clock, so that a suspended machine or job is not taken for a hang.
    private const int TicksOfPatience = 10;
    private const int ExitOfSignalZero = 128;
    private const int BrokenPipeSignal = 13;
    private const nint IgnoreSignal = 1;
    private const int BufferedEvents = 1024;

    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(100);

    private readonly Target target;
    private readonly CancellationToken cancellation;
    private readonly RunnerProgram program;
    private readonly Process process;
    private readonly Stream input;
    private readonly Stream output;
    private readonly Timer watchdog;
    private readonly CancellationTokenRegistration onCancel;
    private readonly byte[] buffer = new byte[BufferedEvents * McuEvent.Size];
    private int start;
    private int end;
    private bool hasAnswered;
    private int silentTicks;
    private volatile bool isAwaited;
    private volatile bool hasHung;
    private volatile string? lastComplaint;

    public RunnerProcess(Target target, CancellationToken cancellation)
    {
        this.target = target;
        this.cancellation = cancellation;
        program = RunnerProgram.For(target, cancellation);
        if (OutsideProgram.Start(program.Location, []) is not Process started)
        {
            using (program)
                throw WouldNotStart();
        }

        process = started;
        input = process.StandardInput.BaseStream;
        output = process.StandardOutput.BaseStream;
        process.ErrorDataReceived += (_, line) => lastComplaint = string.IsNullOrWhiteSpace(line.Data) ? lastComplaint : line.Data;
        process.BeginErrorReadLine();
        TimeSpan tick = target.Options.Patience / TicksOfPatience;
        watchdog = new Timer(_ => OnTick(), null, tick, tick);
        onCancel = cancellation.Register(process.Kill);
    }

    private string PatienceText => FormattableString.Invariant($"{target.Options.Patience.TotalSeconds} s");

    /// <summary>The next event, which is waited for, and stays the next until <see cref="Take"/>.</summary>
    public ref readonly McuEvent Peek()
    {
        if (end - start < McuEvent.Size)
            Receive();
        return ref MemoryMarshal.AsRef<McuEvent>((ReadOnlySpan<byte>)buffer.AsSpan(start));
    }

    public void Take() => start += McuEvent.Size;

    public void Send(ReadOnlySpan<byte> bytes)
    {
        StartWaiting();

        // The tool lets a broken pipe end it, which is meant for its output and not for this.
        nint handler = SetSignalHandler(BrokenPipeSignal, IgnoreSignal);
        try
        {
            input.Write(bytes);
        }
        catch (IOException)
        {
            // It has gone. Its last events, or the lack of them, will say why.
        }
        finally
        {
            SetSignalHandler(BrokenPipeSignal, handler);
        }

        isAwaited = false;
    }

    public void Dispose()
    {
        onCancel.Dispose();
        watchdog.DisposeAsync().AsTask().GetAwaiter().GetResult();
        process.Kill();
        process.WaitForExit();
        input.Dispose();
        output.Dispose();
        process.Dispose();
        program.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalHandler(int signal, nint handler);

    private void Receive()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        StartWaiting();
        end += output.ReadAtLeast(buffer.AsSpan(end), McuEvent.Size - end, throwOnEndOfStream: false);
        if (end < McuEvent.Size)
            throw Ended();
        isAwaited = false;
        hasAnswered = true;
    }

    private void StartWaiting()
    {
        Volatile.Write(ref silentTicks, 0);
        isAwaited = true;
    }

    private void OnTick()
    {
        if (!isAwaited || Interlocked.Increment(ref silentTicks) <= TicksOfPatience)
            return;
        hasHung = true;
        process.Kill();
    }

    private InputException Ended()
    {
        const string Advice = "That is a fault of the emulator, not a verdict on the firmware. Check the MCU, or try another simavr.";
        process.WaitForExit();

        // A signal to the whole process group may end the runner a moment before it cancels this run.
        if (cancellation.CanBeCanceled)
            cancellation.WaitHandle.WaitOne(SignalLag);
        cancellation.ThrowIfCancellationRequested();
        if (hasHung)
            return InputException.In(target.Image.Path, $"the emulator hung for {PatienceText}, and was stopped. {Advice}");
        if (!hasAnswered && process.ExitCode <= ExitOfSignalZero)
            return WouldNotStart();
        int exit = process.ExitCode;
        string how = exit > ExitOfSignalZero ? $"signal {exit - ExitOfSignalZero}" : $"exit code {exit}";
        return InputException.In(target.Image.Path, $"the emulator crashed, with {how}{Complaint()}. {Advice}");
    }

    private InputException WouldNotStart()
    {
        if (target.Options.Runner is null)
            program.Forget();
        return InputException.In(target.Image.Path, $"the emulator would not start{Complaint()}. It is built afresh at the next try. Check "
            + $"that libsimavr is installed, and that programs may be run from {Path.GetDirectoryName(program.Location)}.");
    }

    private string Complaint() => lastComplaint is null ? "" : $" ({lastComplaint})";
}
