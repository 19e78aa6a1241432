using System.CommandLine;
using Htm16xx.Sim.Api;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>The argument and options of every command that plays a capture or a vector into a chip.</summary>
internal sealed class RunFlags
{
    private const string AnyInput = "A capture in any known format, AVR firmware (ELF or HEX), a .vec vector, or - for standard input.";

    private readonly Argument<string>? input;
    private readonly Option<string[]> chip, board;
    private readonly Option<string?> oscillator, phase, bounce, vdd, oms, lsc;
    private readonly Option<bool> powerOn;
    private readonly Option<string[]> presses;
    private readonly CaptureFlags capture;
    private readonly FirmwareFlags firmware;

    public RunFlags(ToolCommand command, bool takesInput = true, Argument<string>? ownInput = null)
    {
        if (takesInput)
            input = ownInput ?? command.DeclareArgument<string>("CAPTURE", AnyInput);
        chip = command.Declare<string[]>("--chip", "The part, or a part file. Without it, every part that fits is checked.", "PART");
        chip.CompletionSources.Add(_ => PartCatalog.All.Select(part => part.Name));
        board = command.Declare<string[]>("--board", "The wiring: a built-in board or a board file. Guessed when left out.", "BOARD");
        board.CompletionSources.Add(_ => BoardCatalog.All.Select(each => each.Name));
        powerOn = command.Declare<bool>("--power-on", "The capture starts at power-on, which enables the start-up rules.");
        capture = new CaptureFlags(command);
        vdd = command.Declare<string?>("--vdd", "The chip's supply, to check the levels of an analog capture.", "5V");
        presses =
            command.Declare<string[]>("--press", "Hold a key, a board's button or a touch pad (KEY1). Repeatable.", "K1/KS3@5ms..20ms");
        bounce = command.Declare<string?>("--bounce", "Let pressed keys chatter for this long.", "2ms");
        oscillator = command.Declare<string?>("--fosc", "The chip's oscillator, which scales the scan.", "275kHz");
        phase = command.Declare<string?>("--phase", "How far into a frame the scan is at time 0.", "1ms");
        oms = command.Declare<string?>("--oms", "TM1649: open for serial touch output, grounded for parallel.", "open|grounded");
        lsc = command.Declare<string?>("--lsc", "TM1649: grounded for low power, which slows waking.", "open|grounded");
        firmware = new FirmwareFlags(command);
    }

    public string Path(ParseResult args) => args.GetRequiredValue(input!);

    public RunOptions Options(ParseResult args, Terminal terminal) => new()
    {
        Chips = capture.Chips(args, chip, board),
        Presses = args.GetValue(presses) ?? [],
        Vdd = args.Volts(vdd),
        Capture = capture.Read(args, terminal),
        Firmware = firmware.Read(args),
        PullUpOhms = firmware.PullUpOhms(args),
        LinePicofarads = firmware.LinePicofarads(args),
        PowerOn = args.GetResult(powerOn) is { Implicit: false } ? args.GetValue(powerOn) : null,
        OscillatorHz = args.Frequency(oscillator, ScanProfile.MinOscillatorHz, ScanProfile.MaxOscillatorHz),
        Phase = args.GetValue(phase) is null ? null : args.ShortTime(phase),
        Bounce = args.GetValue(bounce) is null ? null : args.ShortTime(bounce),
        TouchParallel = IsGrounded(args, oms),
        TouchLowPower = IsGrounded(args, lsc),
    };

    public Run Open(ParseResult args, Terminal terminal, RunOptions? options = null) =>
        new(Sources.Open(Path(args), options ?? Options(args, terminal)), terminal.Cancellation);

    private static bool? IsGrounded(ParseResult args, Option<string?> pin) =>
        args.GetValue(pin) is null ? null : args.Choice(pin, "open", "grounded") == "grounded";
}
