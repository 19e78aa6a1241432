namespace Htm16xx.Sim.Tests.Support;

/// <summary>Seeded damage to a TOML file. HTM16XX_MUTATIONS sets how many rounds.</summary>
internal static class TextDamage
{
    private static readonly string[] Splices =
        ["[", "]", "[[", "{", "}", "\"", "'", "=", ".", ",", "\n", "#", "/", "0", "-1", "99999999999999999999", "1e9", "\0"];

    /// <summary>Each damaged file must be read, or refused with its name.</summary>
    public static void Check(string text, Scratch scratch, Action<string> read)
    {
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("HTM16XX_MUTATIONS"), out int asked) ? asked : 400;
        var random = new Random(1628);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            string damaged = text;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(damaged.Length), from = random.Next(text.Length - 20);
                string splice = random.Next(3) switch
                {
                    0 => "",
                    1 => Splices[random.Next(Splices.Length)],
                    _ => text.Substring(from, random.Next(20)),
                };
                damaged = damaged[..at] + splice + damaged[Math.Min(damaged.Length, at + random.Next(4))..];
            }

            string path = scratch.Write("damaged.toml", damaged);
            var failure = Record.Exception(() => read(path));
            if (failure is null)
                continue;
            refused++;
            Assert.True(failure is InputException && failure.Message.StartsWith(path, StringComparison.Ordinal), $"{failure}\n{damaged}");
        }

        refused.Should().BeInRange(1, rounds - 1);
    }
}
