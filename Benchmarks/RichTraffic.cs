using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>
/// Faulty firmware with much to tell, for finding work that grows faster than its input. Every refresh shows a new number and reads
/// another key, and every few have a clock that is too fast or a broken byte.
/// </summary>
/// <param name="Part">A TM1638, or a TM1637.</param>
/// <param name="Chips">Each has wires of its own, and they take turns.</param>
internal sealed record RichTraffic(string Part, int Chips)
{
    private static readonly byte[] Numerals = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    private static readonly HostTiming Hasty = new() { ClkLow = SimTime.FromNanoseconds(150), ClkHigh = SimTime.FromNanoseconds(150) };

    public static IReadOnlyList<RichTraffic> All { get; } = [new("TM1638", 1), new("TM1637", 1), new("TM1638", 2), new("TM1637", 2)];

    private bool IsTwoWire => Part == "TM1637";

    private string[] PinNames => IsTwoWire ? ["CLK", "DIO"] : ["STB", "CLK", "DIO"];

    public void WriteVcd(string path, int refreshes)
    {
        IEnumerable<string> names = Enumerable.Range(1, Chips).SelectMany(chip => PinNames.Select(pin => $"{pin}{chip}"));
        TextWorkload.WriteVcd(path, [.. names.Select((name, index) => (name, $"{(char)('a' + index)}"))], Steps(refreshes));
    }

    public override string ToString() => $"{Chips} {Part}";

    private static byte[] Digits(int number, int count) =>
        [.. number.ToString($"D{count}")[^count..].Select(digit => Numerals[digit - '0'])];

    private static void RefreshThreeWire(EdgeQueue pins, int turn)
    {
        var usual = new HostTiming();
        Send(turn % 3 == 0 ? Hasty : usual, 0x40);
        Send(usual, [0xC0, .. Digits(turn, 8).SelectMany((digit, place) => new[] { digit, (byte)(turn >> place & 1) })]);
        Send(usual, (byte)(0x88 + (turn % 8)));
        var keys = new byte[4];
        keys[turn % 4] = (byte)(turn % 3 == 0 ? 0x11 : 0x01);
        Send(usual, [0x42, .. keys]);
        if (turn % 5 != 0)
            return;
        pins.SetPin(Pins.Stb, false);
        for (int bit = 0; bit < 3; bit++)
            pins.WriteBit(usual, high: true, usual.ClkHigh);
        End(usual);

        void Send(HostTiming timing, params byte[] bytes)
        {
            pins.SetPin(Pins.Stb, false);
            pins.WriteBytes(timing, bytes);
            End(timing);
        }

        void End(HostTiming timing)
        {
            pins.SetPinAt(pins.Now + timing.ClkToStb, Pins.Stb, true);
            pins.Wait(timing.StbHigh);
        }
    }

    private static void RefreshTwoWire(EdgeQueue pins, int turn)
    {
        HostTiming usual = TwoWireHost.UsualTiming;
        Send(turn % 3 == 0 ? Hasty : usual, 0, 0x40);
        Send(usual, 0, [0xC0, .. Digits(turn, 4)]);
        Send(usual, turn % 5 == 0 ? 3 : 0, (byte)(0x88 + (turn % 8)));
        Send(usual, 0, 0x42, (byte)(0xF7 - (turn % 16)));

        void Send(HostTiming timing, int looseBits, params byte[] bytes)
        {
            var host = new TwoWireHost(pins, TwoWireCommands.Acknowledged.TwoWire!, timing);
            host.Start();
            foreach (byte value in bytes)
                host.WriteByte(value, inAck: DioDrive.Low);
            for (int bit = 0; bit < looseBits; bit++)
                host.WriteBit(isHigh: true);
            host.Stop();
        }
    }

    private IEnumerable<(long, ulong)> Steps(int refreshes)
    {
        var pins = new EdgeQueue();
        int width = PinNames.Length;
        ulong idle = (1UL << (Chips * width)) - 1;
        (long Time, ulong Levels) latest = (0, idle);
        for (int refresh = 0; refresh < refreshes; refresh++)
        {
            pins.Wait(SimTime.FromMilliseconds(5));
            if (IsTwoWire)
                RefreshTwoWire(pins, refresh / Chips);
            else
                RefreshThreeWire(pins, refresh / Chips);
            while (pins.Changes.TryDequeue(out PinChange change))
            {
                long time = change.Time.Picoseconds / SimTime.PerNanosecond;
                if (time > latest.Time)
                    yield return latest;
                ulong low = (~change.Levels & Pins.Bus) >> (IsTwoWire ? 1 : 0);
                latest = (time, idle & ~(low << (refresh % Chips * width)));
            }
        }

        yield return latest;
        yield return latest with { Time = latest.Time + 5_000_000 };
    }
}
