using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Device;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim;

/// <summary>
/// A chip to link into tests in place of the real one. It is powered on at time 0, with STB and CLK high and DIO released.
/// Time never runs backwards, and calls at one time take effect in their order. One chip is for one thread at a time.
/// </summary>
public sealed class VirtualChip
{
    private readonly Board board;
    private readonly string partAsGiven;
    private readonly string? boardAsGiven;
    private readonly IReadOnlyList<Wire> wires;

    /// <summary>Creates a chip.</summary>
    /// <param name="part">A part's name, such as <c>TM1638</c>, or the path of a part file.</param>
    /// <param name="options">Its board and wiring.</param>
    /// <exception cref="InputException">The part or the board is unknown, or its file is wrong.</exception>
    public VirtualChip(string part, ChipOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(part);
        options ??= new ChipOptions();
        if (options.OscillatorHz is < ScanProfile.MinOscillatorHz or > ScanProfile.MaxOscillatorHz)
            throw new ArgumentOutOfRangeException(nameof(options), "OscillatorHz must be from 1 kHz to 100 MHz.");
        if (!ChipSetup.IsShortTime(options.Phase) || !ChipSetup.IsShortTime(options.Bounce))
            throw new ArgumentOutOfRangeException(nameof(options), "Phase and Bounce must be from 0 to 1 s.");

        Part data = PartCatalog.Get(part);
        board = BoardCatalog.Get(options.Board ?? "cathode", data);
        partAsGiven = part;
        boardAsGiven = options.Board;
        wires = Wire.Of(data);
        var setup = new ChipSetup
        {
            PowerOn = true,
            OscillatorHz = options.OscillatorHz,
            Phase = options.Phase,
            Bounce = options.Bounce,
            Load = LineLoad.Of(options.PullUpOhms, options.LinePicofarads),
            SeparateDout = data.HasSeparateDout && !options.DinTiedToDout,
            TouchParallel = options.OmsGrounded,
            TouchLowPower = options.LscGrounded,
        };
        Model = new ChipModel(data, options.Board is null ? setup : board.Around(setup)) { KeySource = KeySource.Modelled };
        Model.Apply(new PinChange(SimTime.Zero, Pins.Idle));
        Model.Observer = History = new DisplayHistory(Model);
    }

    /// <summary>The names of the built-in parts.</summary>
    public static IReadOnlyList<string> PartNames => [.. PartCatalog.All.Select(part => part.Name)];

    /// <summary>The part being modelled.</summary>
    public string PartName => Model.Part.Name;

    /// <summary>The latest time given to the chip.</summary>
    public SimTime Now => Model.Now;

    /// <summary>How many transactions it has executed. A test that expects no findings should expect some of these.</summary>
    public long Transactions => Model.Port.Transactions;

    /// <summary>The display RAM from address 0; null is a byte not written since power-on.</summary>
    public IReadOnlyList<byte?> Ram => Model.Display.Bytes(Model.Part);

    /// <summary>Whether the display is switched on.</summary>
    public bool DisplayOn => Model.Registers.IsOn == true;

    /// <summary>From 0 (1/16 duty) to 7 (14/16); on a TM1650, its level less one.</summary>
    public int Brightness => Model.Registers.Brightness ?? 0;

    /// <summary>How many grids the display mode scans.</summary>
    public int Grids => Model.Part.GridsIn(Model.Registers.Mode);

    /// <summary>What the board shows now.</summary>
    public Panel Panel => board.Read(Model);

    /// <summary>The verdict on the firmware as if the run ended now, errors first.</summary>
    public IReadOnlyList<Finding> Findings => Assessment.Of(Model).Findings;

    internal ChipModel Model { get; private set; }

    internal DisplayHistory History { get; private set; }

    internal Board? NamedBoard => boardAsGiven is null ? null : board;

    /// <summary>Sets STB, which does nothing on a two-wire part.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is before <see cref="Now"/>, or past 50 days.</exception>
    public void SetStb(SimTime time, bool high) => Set(time, Pins.Stb, high ? Pins.Stb : 0);

    /// <summary>Sets CLK.</summary>
    /// <inheritdoc cref="SetStb" path="/exception"/>
    public void SetClk(SimTime time, bool high) => Set(time, Pins.Clk, high ? Pins.Clk : 0);

    /// <summary>Drives or releases DIO, or DIN on a part with a separate output.</summary>
    /// <inheritdoc cref="SetStb" path="/exception"/>
    public void SetDio(SimTime time, DioDrive drive)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)drive, (uint)DioDrive.Released, nameof(drive));
        if (Model.Lines is null)
            Set(time, Pins.HostDio, Pins.For(drive));
        else
            DriveSlowDio(time, drive);
    }

    /// <summary>Sets BIN2, the TM1649's touch clock. <see cref="Output"/> reads the data from <c>BIN3</c>.</summary>
    /// <inheritdoc cref="SetStb" path="/exception"/>
    public void SetTouchClock(SimTime time, bool high) => Set(time, Pins.Bin2, high ? Pins.Bin2 : 0);

    /// <summary>Reads the DIO line as the firmware would, or DOUT on a part with a separate output.</summary>
    /// <inheritdoc cref="SetStb" path="/exception"/>
    public bool ReadDio(SimTime time)
    {
        AdvanceTo(time);
        return Model.Sample(time);
    }

    /// <summary>Lets time pass. Any length costs the same.</summary>
    /// <inheritdoc cref="SetStb" path="/exception"/>
    public void AdvanceTo(SimTime time)
    {
        RequireLater(time);
        Model.AdvanceTo(time);
    }

    /// <inheritdoc cref="AdvanceTo"/>
    public void Advance(SimTime duration) => AdvanceTo(Now + duration);

    /// <summary>Presses a key now. A read shows it once the scan has latched it.</summary>
    /// <param name="key"><c>K1/KS3</c>, a button of the board, or <c>KEY1</c> for a touch pad.</param>
    /// <exception cref="InputException">There is no such key.</exception>
    public void Press(string key) => SetKey(key, closed: true);

    /// <summary>Releases a key now.</summary>
    /// <inheritdoc cref="Press"/>
    public void Release(string key) => SetKey(key, closed: false);

    /// <summary>A pin's level now.</summary>
    /// <param name="pin">Such as <c>SEG1</c>, <c>GRID2</c>, <c>DOUT</c> or <c>BIN3</c>.</param>
    /// <exception cref="InputException">The part has no such pin.</exception>
    public Level Output(string pin)
    {
        ArgumentNullException.ThrowIfNull(pin);
        return Model.WiresNow()[Wire.Get(wires, pin)];
    }

    /// <summary>For how long the LED between two pins was lit in a window. Unknown RAM counts as dark.</summary>
    /// <param name="segment">The n of SEGn.</param>
    /// <param name="grid">The n of GRIDn.</param>
    /// <param name="from">No earlier than the last 16,384 changes of the display.</param>
    /// <param name="to">No later than <see cref="Now"/>.</param>
    /// <exception cref="InputException">The part has no such pins.</exception>
    public SimTime OnTime(int segment, int grid, SimTime from, SimTime to)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(from, History.Oldest);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(from, to);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(to, Now);
        var led = new Led(segment, grid);
        return Board.NoSuchLed(Model.Part, led) is string problem ? throw new InputException(problem) : History.OnTime(led, from, to);
    }

    /// <summary>Copies the whole state, time included.</summary>
    public ChipSnapshot Save() => new(this, Model.Clone(), History.CopyFor(Model));

    /// <summary>Goes back to a state that this chip saved.</summary>
    /// <exception cref="ArgumentException">Another chip saved it.</exception>
    /// <exception cref="InvalidOperationException">A VCD is being logged, and its time cannot go back.</exception>
    public void Restore(ChipSnapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        if (snapshot.Owner != this)
            throw new ArgumentException("The snapshot is of another chip.", nameof(snapshot));
        RequireNoLog();
        Model = snapshot.Model.Clone();
        Model.Observer = History = snapshot.History.CopyFor(Model);
    }

    /// <summary>Logs every pin, register and key from now on. The VCD file appears, whole, when the result is disposed.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    /// <exception cref="InvalidOperationException">A log is already open.</exception>
    public IDisposable LogVcd(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        RequireNoLog();
        return new VcdLog(Model, LogHeader.Of(Model, partAsGiven, boardAsGiven), path, partAsGiven, boardAsGiven ?? partAsGiven);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(SimTime time, ulong pins, ulong levels)
    {
        RequireLater(time);
        Model.Set(time, pins, levels);
    }

    private void DriveSlowDio(SimTime time, DioDrive drive)
    {
        RequireLater(time);
        Model.Drive(time, Pins.HostDio, LineDrive.Of(Pins.For(drive)));
    }

    private void SetKey(string key, bool closed)
    {
        ArgumentNullException.ThrowIfNull(key);
        Model.Contacts.Set(Board.FindKey(Model.Part, board, key), Now, closed);
        Model.AdvanceTo(Now);
    }

    private void RequireNoLog()
    {
        if (Model.Probe is not null)
            throw new InvalidOperationException("A VCD log is open. Dispose it first.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireLater(SimTime time)
    {
        if (time < Model.Now || time > SimTime.Limit)
            ThrowBadTime(time);
    }

    [DoesNotReturn]
    private void ThrowBadTime(SimTime time) => throw new ArgumentOutOfRangeException(
        nameof(time), time < Now ? $"Time runs backwards: {time} is before {Now}." : $"{time} is past the limit of 50 days.");
}
