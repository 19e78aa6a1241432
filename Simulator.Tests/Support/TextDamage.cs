using CsCheck;

namespace Htm16xx.Sim.Tests.Support;

/// <summary>Damage to a file that users write: a board, a part or a vector.</summary>
internal static class TextDamage
{
    private const int LongestCopy = 20;

    private static readonly string[] Splices =
        ["[", "]", "[[", "{", "}", "\"", "'", "=", ".", ",", "\n", "#", "/", "0", "-1", "99999999999999999999", "1e9", "\0"];

    /// <summary>Each damaged file must be read, or refused with its name.</summary>
    public static void Check(string text, Scratch scratch, Action<string> read)
    {
        Gen<string> copied = Gen.Select(Gen.Int[0, text.Length - LongestCopy], Gen.Int[0, LongestCopy], text.Substring);
        Gen<Edit> anyEdit = Gen.Select(
            Gen.Int[0, text.Length - 1],
            Gen.Int[0, 3],
            Gen.OneOf(Gen.Const(""), Gen.OneOf(Splices), copied),
            (at, removed, inserted) => new Edit(at, removed, inserted));
        int refused = 0;

        int tried = anyEdit.Array[1, 3].Holds(400, edits =>
        {
            string damaged = edits.Aggregate(text, (before, edit) => edit.MadeIn(before));
            string path = scratch.Write("damaged.toml", damaged);
            var failure = Record.Exception(() => read(path));
            if (failure is null)
                return;
            refused++;
            Assert.True(failure is InputException && failure.Message.StartsWith(path, StringComparison.Ordinal), $"{failure}\n{damaged}");
        });

        refused.Should().BeInRange(1, tried - 1);
    }

    private sealed record Edit(int At, int Removed, string Inserted)
    {
        public string MadeIn(string text) => text[..Math.Min(text.Length, At)] + Inserted + text[Math.Min(text.Length, At + Removed)..];
    }
}
