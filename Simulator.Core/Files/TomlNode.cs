namespace Htm16xx.Sim.Files;

/// <summary>A TOML value. Asking for it as the wrong type gives an error with its line.</summary>
internal sealed record TomlNode(string File, string Name, int Line, object Value)
{
    /// <summary>A table's entries, in the file's order.</summary>
    public IEnumerable<TomlNode> Entries => Table.Values;

    public IReadOnlyList<TomlNode> Items => Value as List<TomlNode> ?? throw Error($"{Name} must be a list, in square brackets.");

    public string Text => Value as string ?? throw Error($"{Name} must be text, in quotes.");

    public bool Flag => Value as bool? ?? throw Error($"{Name} must be true or false.");

    private OrderedDictionary<string, TomlNode> Table =>
        Value as OrderedDictionary<string, TomlNode> ?? throw Error($"{Name} must be a table, as [{Name}].");

    public static TomlNode NewTable(string file, string name, int line) =>
        new(file, name, line, new OrderedDictionary<string, TomlNode>(StringComparer.OrdinalIgnoreCase));

    public InputException Error(string causeAndFix) => InputException.AtLine(File, Line, causeAndFix);

    public TomlNode? Find(string name) => Table.GetValueOrDefault(name);

    /// <summary>Refuses any other key, so that a misspelt one is never ignored.</summary>
    public TomlNode Allowing(params string[] names)
    {
        if (Entries.FirstOrDefault(entry => !names.Contains(entry.Name, StringComparer.OrdinalIgnoreCase)) is TomlNode stray)
            throw stray.Error(
                $"unknown key '{stray.Name}'.{Spelling.Suggest(stray.Name, names)} The keys here are {string.Join(", ", names)}.");
        return this;
    }

    public int Integer(int least, int most) =>
        Value is long number && number >= least && number <= most
            ? (int)number
            : throw Error($"{Name} must be a whole number " + (most == int.MaxValue ? "without quotes." : $"from {least} to {most}."));

    public double Share() =>
        Value is double and > 0 and < 1 ? (double)Value : throw Error($"{Name} must be a number between 0 and 1, such as 0.7.");

    public void Add(TomlNode entry)
    {
        if (!Table.TryAdd(entry.Name, entry))
            throw entry.Error($"'{entry.Name}' is given twice (case is ignored). Remove or rename one.");
    }

    public TomlNode TableNamed(string name, int line)
    {
        Table.TryAdd(name, NewTable(File, name, line));
        return Table[name].Value is List<TomlNode> { Count: > 0 } tables ? tables[^1] : Table[name];
    }

    public TomlNode AppendTable(string name, int line)
    {
        Table.TryAdd(name, new TomlNode(File, name, line, new List<TomlNode>()));
        var table = NewTable(File, name, line);
        (Table[name].Value as List<TomlNode> ?? throw table.Error($"'{name}' is given twice. Remove one.")).Add(table);
        return table;
    }
}
