using System.Device.Gpio;

namespace Htm16xx.Sim;

/// <summary>
/// GPIO pins that are wired to a <see cref="VirtualChip"/>, for a <see cref="GpioController"/> in a test. The chip's lines have pull-ups,
/// and other pins lead nowhere. Waits in real time are not seen: only <see cref="CallTime"/> moves the chip's time.
/// </summary>
public sealed class ChipGpioDriver : GpioDriver
{
    private const string NoEvents = "The virtual chip's pins raise no events. Read the pin instead.";

    private readonly VirtualChip chip;
    private readonly int clk;
    private readonly int dio;
    private readonly int? stb;
    private readonly Dictionary<int, Pin> pins = [];

    /// <summary>Wires pins, by their numbers, to a chip.</summary>
    /// <param name="chip">The chip, which outlives this driver.</param>
    /// <param name="clk">The pin on CLK.</param>
    /// <param name="dio">The pin on DIO.</param>
    /// <param name="stb">The pin on STB, which a two-wire part does not have.</param>
    /// <exception cref="ArgumentException">One pin is given twice, or STB is needed and not given.</exception>
    public ChipGpioDriver(VirtualChip chip, int clk, int dio, int? stb = null)
    {
        ArgumentNullException.ThrowIfNull(chip);
        if (clk == dio || stb == clk || stb == dio)
            throw new ArgumentException("CLK, DIO and STB each need a pin of their own.");
        if (stb is null && HasStb(chip))
            throw new ArgumentException($"The {chip.PartName} has an STB pin. Give its number too.", nameof(stb));
        this.chip = chip;
        this.clk = clk;
        this.dio = dio;
        this.stb = stb;
    }

    /// <summary>
    /// The simulated time that it takes to write a pin, read it or set its mode. The default of 2 us meets every built-in part's limits.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not above zero.</exception>
    public SimTime CallTime
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, SimTime.Zero, nameof(CallTime));
            field = value;
        }
    } = SimTime.FromMicroseconds(2);

    /// <summary>Whether the chip has had a transaction, and has found no error.</summary>
    public bool Passed => chip.Transactions > 0 && !HasError;

    /// <summary>The findings, whether they make a pass, and what that says of timing: the message for a test that fails.</summary>
    public string Verdict
    {
        get
        {
            IEnumerable<string> findings = chip.Findings.Select(finding => $"{finding}\n  fix: {finding.Fix}\n");
            if (chip.Transactions == 0 && !HasError)
                return $"{string.Concat(findings)}NO VERDICT: the {chip.PartName} had no transaction on {Wiring}.";
            return $"{string.Concat(findings)}{(Passed ? "PASS" : "FAIL")}: {chip.PartName} on {Wiring}\n"
                + $"Timing is that of pin calls which take {CallTime} each, without the driver's own waits. A limit that is met is "
                + "not proven for faster pins, and one that is missed may be met by those waits.";
        }
    }

    /// <inheritdoc/>
    protected override int PinCount => Math.Max(Math.Max(clk, dio), stb ?? 0) + 1;

    private bool HasError => chip.Findings.Any(finding => finding.Severity == Severity.Error);

    private string Wiring => $"CLK={clk} DIO={dio}" + (stb is null ? "" : $" STB={stb}");

    /// <inheritdoc/>
    protected override void OpenPin(int pinNumber) => pins.TryAdd(pinNumber, default);

    /// <inheritdoc/>
    protected override void ClosePin(int pinNumber) => Set(pinNumber, default);

    /// <inheritdoc/>
    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => Enum.IsDefined(mode);

    /// <inheritdoc/>
    protected override PinMode GetPinMode(int pinNumber) => StateOf(pinNumber).Mode;

    /// <inheritdoc/>
    protected override void SetPinMode(int pinNumber, PinMode mode) => Set(pinNumber, StateOf(pinNumber) with { Mode = mode });

    /// <inheritdoc/>
    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue) =>
        Set(pinNumber, new Pin(mode, initialValue == PinValue.High));

    /// <inheritdoc/>
    protected override void Write(int pinNumber, PinValue value) =>
        Set(pinNumber, StateOf(pinNumber) with { IsSetHigh = value == PinValue.High });

    /// <inheritdoc/>
    protected override void Toggle(int pinNumber) => Write(pinNumber, !StateOf(pinNumber).IsSetHigh);

    /// <inheritdoc/>
    protected override PinValue Read(int pinNumber)
    {
        chip.Advance(CallTime);
        if (pinNumber == dio)
            return chip.ReadDio(chip.Now);
        Pin pin = StateOf(pinNumber);
        if (pin.Mode == PinMode.Output)
            return pin.IsSetHigh;
        return pin.Mode == PinMode.InputPullUp || pinNumber == clk || pinNumber == stb;
    }

    /// <inheritdoc/>
    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException(NoEvents);

    /// <inheritdoc/>
    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException(NoEvents);

    /// <inheritdoc/>
    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException(NoEvents);

    private static bool HasStb(VirtualChip chip)
    {
        try
        {
            chip.Output("STB");
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private Pin StateOf(int pinNumber) => pins.GetValueOrDefault(pinNumber);

    private void Set(int pinNumber, Pin pin)
    {
        chip.Advance(CallTime);
        pins[pinNumber] = pin;
        if (pinNumber == dio)
            chip.SetDio(chip.Now, pin.Drive);
        else if (pinNumber == clk)
            chip.SetClk(chip.Now, pin.Drive != DioDrive.Low);
        else if (pinNumber == stb)
            chip.SetStb(chip.Now, pin.Drive != DioDrive.Low);
    }

    // A pin starts as an input, and is low when it first becomes an output.
    private readonly record struct Pin(PinMode Mode, bool IsSetHigh)
    {
        public DioDrive Drive => (Mode, IsSetHigh) switch
        {
            (PinMode.Output, true) => DioDrive.High,
            (PinMode.Output, false) => DioDrive.Low,
            _ => DioDrive.Released,
        };
    }
}
