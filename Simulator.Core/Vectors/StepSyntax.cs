using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Logs;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>Reads the lines that drive the chip.</summary>
internal sealed class StepSyntax(string path, VectorSetup setup, CaptureOptions given, List<string> inputs)
{
    public const long MaxClocks = 50_000_000;
    public const int MaxReplays = 100;

    public static readonly string[] Keywords =
    [
        "send", "read", "wait", "at", "press", "release", "touch", "touch-read", "timing", "clock", "sample-rate", "replay",
        "stb", "clk", "dio", "bin2", "bytes", "bits", "bus",
    ];

    private const string Driving = "driving";
    private const string Unanswered = "unanswered";

    private HostTiming timing = TimingSyntax.DefaultFor(setup.Part);
    private long clocks;
    private int replays;

    /// <summary>Null for a line that only affects those after it.</summary>
    public Action<VectorHost>? Read(string keyword, Words words)
    {
        if (setup.Firmware is not null && keyword is not ("wait" or "at" or "press" or "touch" or "release"))
            throw new InputException($"the firmware drives the pins, so '{keyword}' cannot. Use press, release, wait and expect.");
        switch (keyword)
        {
            case "clock":
                timing = timing.WithClock(words.Frequency(most: 1_000_000_000));
                return null;
            case "timing":
                words.Each(() => timing = timing.WithInterval(words));
                return null;
            case "sample-rate":
                long? rate = words.TakeIf("exact") ? null : words.Frequency();
                return host => host.Chip.Judge(Sampling.Exact with { RateHz = given.SampleRateHz ?? rate });
            case "wait" or "at":
                SimTime time = words.Time();
                return keyword == "at" ? host => host.WaitUntil(time) : host => host.Wait(time);
            case "release" when words.AtEnd:
                return host => host.ReleaseAll();
            case "press" or "touch" or "release":
                List<Key> keys = words.Each(() => Board.FindKey(setup.Part, setup.Board, words.Take("a key, such as K1/KS3 or KEY1")));
                return host => keys.ForEach(key => host.SetKey(key, keyword != "release"));
            case "replay":
                return ReadReplay(words);
            case "stb" when setup.Part.IsTwoWire:
                throw new InputException($"{setup.Part.Name} has no STB. Write 'bus start' or 'bus stop'.");
            case "bus":
                return ReadCondition(words, timing.Checked());
            case "stb" or "clk" or "dio" or "bin2":
                return ReadEdge(keyword, words);
            default:
                return ReadClocked(keyword, words, timing.Checked());
        }
    }

    private Action<VectorHost> ReadCondition(Words words, HostTiming bus)
    {
        if (!setup.Part.IsTwoWire)
            throw new InputException($"{setup.Part.Name} has no START or STOP. Write 'stb 0' or 'stb 1'.");
        return words.Choice("start", "stop") == "start"
            ? host => new TwoWireSteps(host, bus).Start()
            : host => new TwoWireSteps(host, bus).Stop();
    }

    private Action<VectorHost> ReadTwoWireWrite(string keyword, Words words, HostTiming bus, byte[] bytes)
    {
        AckStyle style = words.TakeIf(Driving) ? AckStyle.Driving : AckStyle.Released;
        if (words.TakeIf(Unanswered))
            style = AckStyle.Unanswered;
        string bits = ReadLooseBits(keyword, words, bytes);
        return keyword == "send"
            ? host => new TwoWireSteps(host, bus).Send(bytes, bits, style)
            : host => new TwoWireSteps(host, bus).Write(bytes, bits, style);
    }

    private string ReadLooseBits(string keyword, Words words, byte[] bytes)
    {
        string bits = keyword == "bits" || words.TakeIf("bits") ? string.Concat(words.Each(() => ReadBits(words))) : "";
        Spend(bits.Length);
        return bytes.Length + bits.Length > 0 ? bits : throw new InputException("the line sends nothing. Add bytes in hex, such as C0 3F.");
    }

    private Action<VectorHost> ReadEdge(string keyword, Words words)
    {
        if (keyword == "dio")
        {
            DioDrive drive = words.Choice("0", "1", "z", "low", "high") switch
            {
                "z" => DioDrive.Released,
                "1" or "high" => DioDrive.High,
                _ => DioDrive.Low,
            };
            return host => host.DriveDio(drive);
        }

        ulong pin = keyword == "stb" ? Pins.Stb : keyword == "clk" ? Pins.Clk : TouchClock();
        bool high = words.Level();
        return host => host.SetPin(pin, high);
    }

    private Action<VectorHost> ReadClocked(string keyword, Words words, HostTiming bus)
    {
        switch (keyword)
        {
            case "read":
                int count = words.AtEnd || words.NextIs(Driving)
                    ? setup.Part.Keys.Bytes
                    : words.Integer(0, Words.MaxRepeat);
                bool isDriving = !words.AtEnd && words.Choice("driving") is not null;
                Spend(8 + (8 * count));
                DioDrive drive = isDriving ? DioDrive.High : DioDrive.Released;
                return setup.Part.IsTwoWire ? host => new TwoWireSteps(host, bus).Read(count, drive) : host => host.Read(bus, count, drive);
            case "touch-read":
                TouchClock();
                if (words.TakeIf("gives"))
                {
                    const string Wanted = "the touch word in hex, such as A0FF";
                    int given = Words.Hex(words.Take(Wanted), digits: 4, Wanted);
                    Spend(TouchSheet.WordBits);
                    return host => host.ShowTouchWord(bus, given);
                }

                int pulses = words.AtEnd ? TouchSheet.WordBits : words.Integer(1, Words.MaxRepeat);
                Spend(pulses);
                return host => host.ReadTouch(bus, pulses);
            default:
                byte[] bytes = keyword == "bits" ? [] : ReadBytes(words);
                if (setup.Part.IsTwoWire)
                    return ReadTwoWireWrite(keyword, words, bus, bytes);
                string bits = ReadLooseBits(keyword, words, bytes);
                return keyword == "send" ? host => host.Send(bus, bytes, bits) : host => host.Clock(bus, bytes, bits);
        }
    }

    private byte[] ReadBytes(Words words)
    {
        const string Wanted = "bytes in hex, such as C0 3F, or 00*16 for a repeated one";
        List<byte> bytes = [];
        while (!words.AtEnd && !words.NextIs("bits") && !words.NextIs(Driving) && !words.NextIs(Unanswered))
        {
            ReadOnlySpan<char> word = words.Repeated(Wanted, out int count);
            Spend(8 * count);
            byte value = (byte)Words.Hex(word, 2, Wanted);
            for (int i = 0; i < count; i++)
                bytes.Add(value);
        }

        return [.. bytes];
    }

    private static string ReadBits(Words words)
    {
        const string Wanted = "0s and 1s in the order they are sent, such as 101";
        string bits = words.Take(Wanted);
        return bits.AsSpan().ContainsAnyExcept('0', '1') ? throw Words.Refuse(bits, Wanted) : bits;
    }

    private Action<VectorHost> ReadReplay(Words words)
    {
        if (++replays > MaxReplays)
            throw new InputException($"a vector replays at most {MaxReplays} captures. Split it.");

        // Never a bare "-", which would be standard input.
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        string file = Path.Combine(folder, words.Take("a capture file").Replace('\\', '/'));
        inputs.Add(file);
        var own = new CaptureOptions { SampleRateHz = given.SampleRateHz, Deglitch = given.Deglitch };
        while (!words.AtEnd)
        {
            own = words.Choice("stb", "clk", "dio", "dout", "bin2", "bin3", "sample-rate", "deglitch") switch
            {
                "stb" => own with { Stb = Channel() },
                "clk" => own with { Clk = Channel() },
                "dio" => own with { Dio = Channel() },
                "dout" => own with { Dout = Channel() },
                "bin2" => own with { Bin2 = Channel() },
                "bin3" => own with { Bin3 = Channel() },
                "sample-rate" => own with { SampleRateHz = words.Frequency() },
                _ => own with { Deglitch = words.ShortTime() },
            };
        }

        CaptureOptions options = own with
        {
            Protocol = setup.Part.Protocol,
            Log = new LogOptions(Part: setup.Part),
            WantsDout = setup.Chip.SeparateDout,
            WantsTouch = setup.Part.HasTouch,
            Cancellation = given.Cancellation,
        };
        return host => host.Replay = new Replay(host, file, options, setup.Vdd);

        string Channel() => words.Take("a channel's name or number");
    }

    private ulong TouchClock() =>
        setup.Part.HasTouch ? Pins.Bin2 : throw new InputException($"{setup.Part.Name} has no touch port. Remove the line, or use TM1649.");

    private void Spend(int count)
    {
        if ((clocks += count) > MaxClocks)
            throw new InputException($"a vector is limited to {MaxClocks / 1_000_000} million clocks. Split it.");
    }
}
