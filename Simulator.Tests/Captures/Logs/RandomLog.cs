using CsCheck;

namespace Htm16xx.Sim.Tests.Captures.Logs;

/// <summary>A working driver's traffic, printed in some mix of the forms that logs come in.</summary>
internal sealed record RandomLog(
    string Part, List<byte[]> Traffic, int Number, int Joint, int Frame, int Lead, int Layout, bool IsReversed, int Seed)
{
    private static readonly Func<byte, string>[] Numbers =
    [
        value => $"{value:X2}", value => $"{value:x2}", value => $"{value:X}", value => $"0x{value:X2}", value => $"0x{value:x}",
        value => $"{value:X2}h", value => $"${value:X2}", value => $"{value}", value => $"{value,3}", value => $"{value:D3}",
        value => $"{(sbyte)value}", value => $"{(uint)(sbyte)value:X2}", value => $"{value:B8}", value => $"{value:B}",
        value => $"0b{value:B}", value => $"B{value:B8}", value => $"'0x{value:x}'", value => $"\\x{value:x2}",
    ];

    private static readonly string[] Joints = [" ", ", ", ",", "\t", "  "];
    private static readonly string[] Frames = ["{0}", "[{0}]", "{{{0}}}", "{0} ", "({0})", "{0} ok", "{0} ({1} bytes)", "{0} // sent"];

    // With a count, milliseconds, a time of day and the length.
    private static readonly string[] Leads =
    [
        "", "", "TX: ", "panel> ", "Sent ", "[{1}] ", "{1} ms: ", "{1} ", "{0}: ", "frame {0}: ", "{2} -> ", "[{2}][D][tm1638:042]: ",
        "I ({1}) display: ", "TX[{3}]: ", "{2} #{0} len={3} data=", "{1} write ",
    ];

    private static readonly string[] Chatter =
    [
        "Starting, 115200 baud", "ready", "Temp: {0}", "loop {0}", "Free heap: 2{0}88", "-----", "", "{0} keys down", "v1.{0}.3", "ADC={0}",
        "rst:0x1 (POWERON_RESET),boot:0x13", "Brightness set to {0}", "a bad face", "WiFi 192.168.1.{0}",
    ];

    private const int BytePerLine = 1;
    private const int OneLine = 2;

    public static Gen<RandomLog> Any { get; } =
        from part in Gen.Bool.Select(hasModes => hasModes ? "TM1628" : "TM1638")
        from traffic in Refresh(part).List[1, 3]
        from form in Gen.Select(
            IndexOf(Numbers), IndexOf(Joints), IndexOf(Frames), IndexOf(Leads), Gen.Int[0, 9], Property.OneIn(4), Property.Seed)
        let all = traffic.SelectMany(each => each).ToList()
        select new RandomLog(part, all, form.Item1, form.Item2, form.Item3, form.Item4, form.Item5, form.Item6, form.Item7);

    public bool KeepsFraming => Layout is not (BytePerLine or OneLine);

    public string Meant => string.Join('|', Traffic.Select(bytes => string.Join(' ', bytes.Select(value => $"{value:X2}"))));

    public string Text
    {
        get
        {
            var random = new Random(Seed);
            IEnumerable<byte[]> rows = Layout switch
            {
                BytePerLine => Traffic.SelectMany(bytes => bytes).Chunk(1),
                OneLine => [[.. Traffic.SelectMany(bytes => bytes)]],
                _ => Traffic,
            };
            List<string> lines = [];

            // Small stamps look like bytes. With a single line, nothing at all tells them apart.
            int milliseconds = random.Next(2) == 0 && Layout != OneLine ? random.Next(250) : random.Next(1000, 100_000);
            bool chatters = random.Next(2) == 0;
            foreach ((int count, byte[] row) in rows.Index())
            {
                if (chatters && random.Next(4) == 0)
                    lines.Add(string.Format(null, Chatter[random.Next(Chatter.Length)], random.Next(random.Next(2) == 0 ? 4 : 200)));
                milliseconds += random.Next(30);
                string clock = $"{TimeSpan.FromMilliseconds(36_000_000 + milliseconds):hh\\:mm\\:ss\\.fff}";
                string bytes = string.Join(Joints[Joint], row.Select(value => Numbers[Number](IsReversed ? Reverse(value) : value)));
                lines.Add(string.Format(null, Leads[Lead], count, milliseconds, clock, row.Length)
                    + string.Format(null, Frames[Frame], bytes, row.Length));
            }

            string end = random.Next(2) == 0 ? "\n" : "\r\n";
            return string.Join(end, lines) + end;
        }
    }

    public override string ToString() => $"{Part} {Meant}\n{Text}";

    private static Gen<int> IndexOf<T>(T[] items) => Gen.Int[0, items.Length - 1];

    private static byte Reverse(byte value) => Convert.ToByte(string.Concat($"{value:B8}".Reverse()), 2);

    // Commands, RAM sizes and key bits are those of the two datasheets.
    private static Gen<List<byte[]>> Refresh(string part)
    {
        bool hasModes = part == "TM1628";
        int ram = hasModes ? 14 : 16;
        Gen<byte> data = Gen.Frequency((2, Gen.Const((byte)0)), (3, Gen.Byte));
        Gen<byte[][]> burst = Gen.Select(data.Array[ram], Gen.OneOf(Gen.Const(ram), Gen.Int[1, ram]),
            (bytes, length) => new byte[][] { [0x40], [0xC0, .. bytes[..length]] });
        Gen<byte[][]> singles = Gen.Select(Gen.Int[0, ram - 1], data, (address, value) => new[] { (byte)(0xC0 + address), value })
            .Array[1, 4].Select(writes => writes.Prepend([0x44]).ToArray());
        Gen<byte[]> keys = data.Select(value => (byte)(value & (hasModes ? 0x1B : 0x77))).Array[hasModes ? 5 : 4];
        return Gen.Select(Gen.Bool, Gen.OneOf(burst, singles), Gen.Int[0x88, 0x8F], Gen.Bool, keys, (mode, writes, control, reads, read) =>
        {
            List<byte[]> traffic = hasModes && mode ? [[0x03]] : [];
            traffic.AddRange([.. writes, [(byte)control]]);
            if (reads)
                traffic.Add([0x42, .. read]);
            return traffic;
        });
    }
}
