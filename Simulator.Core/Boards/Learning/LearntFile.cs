using System.IO.Hashing;
using System.Text;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>The board file of a lesson. It ends in a checksum, so that learning again never overwrites names that someone gave.</summary>
internal static class LearntFile
{
    private const string SealStart = "\n# Learning again replaces this file unasked until it is edited: ";
    private const int MostBytes = 1 << 16;

    public static byte[] Write(Board board, Lesson lesson) => Encoding.UTF8.GetBytes(Sealed(BoardFileWriter.Write(board, lesson.Remarks)));

    /// <summary>Whether there is a file with anything in it but what <see cref="Write"/> gave.</summary>
    public static bool HasEdits(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 } file)
            return false;
        string text = file.Length > MostBytes ? "" : File.ReadAllText(path);
        int seal = text.LastIndexOf(SealStart, StringComparison.Ordinal);
        return seal < 0 || text != Sealed(text[..seal]);
    }

    private static string Sealed(string text) => $"{text}{SealStart}{Convert.ToHexString(Crc32.Hash(Encoding.UTF8.GetBytes(text)))}\n";
}
