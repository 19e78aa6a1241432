using System.CommandLine;
using System.Diagnostics;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Cli.Live;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private const char CtrlC = '\x03';
    private const char CtrlD = '\x04';
    private const char Escape = '\e';

    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(30);

    // An emulator that falls behind is not made to catch up, so the keys stay responsive.
    private static readonly TimeSpan LongestStep = 2 * FrameTime;

    private readonly RunFlags input;
    private readonly VerdictFlags verdict;

    public RunCommand(Terminal terminal)
        : base(terminal, "run", "Run firmware as a live board: the panel in real time, with the keyboard as its buttons.",
            "htm16xx run sketch.hex --chip TM1638 --board led-and-key",
            "htm16xx run app.elf --chip TM1628 --clock 8MHz --stb PD7 --clk PB0 --dio PB1")
    {
        input = new RunFlags(this, ownInput: DeclareArgument<string>("FIRMWARE", "An AVR's ELF or Intel HEX file."));
        verdict = new VerdictFlags(this);
    }

    protected override int Execute(ParseResult args)
    {
        Standard standard = verdict.Read(args);
        RunOptions options = input.Options(args, Terminal) with { Guessing = PartGuessing.Always, IsEndless = true };

        // A wrong file is the likelier mistake, so it is told first.
        FirmwareFile.Read(input.Path(args));
        if (!Terminal.OutIsScreen || !LiveScreen.HasKeyboard)
            throw new InputException("run needs a terminal. In a script use 'htm16xx show', with --press and --for.");

        using Run run = input.Open(args, Terminal, options);
        var firmware = (FirmwareSource)run.Source;
        using (var screen = new LiveScreen(Terminal))
            Play(run, firmware, screen, standard, options.Firmware.Duration ?? SimTime.Limit);
        firmware.Finish();
        CheckResult result = run.Result(standard);
        CheckText.Write(Terminal, result);
        return result.Passed ? ExitCode.Fine : ExitCode.Failed;
    }

    private void Play(Run run, FirmwareSource firmware, LiveScreen screen, Standard standard, SimTime end)
    {
        const double Smoothing = 0.1;
        foreach (ChipUnderTest chip in run.Chips)
            chip.LogDisplays();
        var keypad = new Keypad();
        var view = new LiveView(Terminal, keypad);
        firmware.Serial!.OnLine = view.Add;
        TimeSpan elapsed = FrameTime;
        double speed = 1;
        while (firmware.Now < end)
        {
            long frameStart = Stopwatch.GetTimestamp();
            Terminal.Cancellation.ThrowIfCancellationRequested();
            foreach (char key in screen.TakeKeys())
            {
                if (key is 'q' or 'Q' or Escape or CtrlC or CtrlD)
                    return;
                if (key == '\t')
                    keypad.ToggleLatching();
                keypad.Type(key, firmware.Now);
            }

            TimeSpan step = elapsed < LongestStep ? elapsed : LongestStep;
            speed += Smoothing * ((step / elapsed) - speed);
            firmware.RunUntil(SimTime.Min(end, firmware.Now + SimTime.FromMicroseconds((long)step.TotalMicroseconds)));
            keypad.ReleaseDue(firmware.Now);
            CheckResult result = run.Result(standard);
            keypad.Lay(result.Chips);
            screen.Draw(view.Frame(result, firmware.Now, speed));
            Thread.Sleep(TimeSpan.FromTicks(Math.Max(0, (FrameTime - Stopwatch.GetElapsedTime(frameStart)).Ticks)));
            elapsed = Stopwatch.GetElapsedTime(frameStart);
        }
    }
}
