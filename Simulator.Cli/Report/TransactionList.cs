using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>What a transaction did. Many share one.</summary>
/// <param name="Kind">The command's kind, <c>touch</c>, or empty when nothing was executed.</param>
/// <param name="Text">In words.</param>
/// <param name="Rules">The names of the rules that it broke, between spaces.</param>
internal sealed record Meaning(string Kind, string Text, string Rules);

/// <summary>A transaction or a touch read. The number is 0 unless it is an executed transaction.</summary>
internal readonly record struct Row(long Number, SimTime Start, SimTime End, string Hex, Meaning Meaning);

/// <summary>The transactions from the start of the run, for as long as they fit their share of the page.</summary>
internal sealed class TransactionList(Part part, Board? board, int budget)
{
    private const int BytesListed = 64;

    // About what the numbers of a row, and the punctuation of a meaning, take as JSON.
    private const int Overhead = 30;

    private readonly List<Row> rows = [];
    private readonly HashSet<Meaning> meanings = [];
    private long size;

    public IReadOnlyList<Row> Rows => rows;

    /// <summary>The start of the first row that there was no room for.</summary>
    public SimTime? CutAt { get; private set; }

    public Row RowOf(Transaction transaction)
    {
        BusFrame frame = transaction.Frame;
        Span<byte> listed = stackalloc byte[Math.Min(transaction.Bytes.Length, BytesListed)];
        for (int i = 0; i < listed.Length; i++)
            listed[i] = transaction.Bytes[i].Value;
        string hex = Convert.ToHexString(listed);
        return new Row(frame.Number, frame.Start, frame.End, transaction.Bytes.Length > BytesListed ? hex + "~" : hex, new Meaning(
            frame.Number == 0 ? "" : Annotation.Kind(part, transaction.Bytes[0].Value),
            Ink.Safe(Annotation.Of(transaction, part, board)),
            transaction.Rules.Count == 0 ? "" : string.Join(' ', transaction.Rules.Select(rule => rule.Name))));
    }

    public Row RowOf(SimTime time, ushort touchWord) => new(0, time, time, $"{touchWord & 0xFF:X2}{touchWord >> 8:X2}",
        new Meaning("touch", Ink.Safe(Annotation.Touch(touchWord, board)), ""));

    public bool TryAdd(Row row)
    {
        if (size > budget)
        {
            CutAt ??= row.Start;
            return false;
        }

        if (!meanings.TryGetValue(row.Meaning, out Meaning? shared))
        {
            meanings.Add(shared = row.Meaning);
            size += Overhead + (2 * Encoding.UTF8.GetByteCount(shared.Text)) + shared.Rules.Length;
        }

        size += Overhead + row.Hex.Length;
        rows.Add(row with { Meaning = shared });
        return true;
    }
}
