using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>JSON in which an unknown value is null and a time is a number of nanoseconds.</summary>
internal static class Json
{
    public static void WriteJson(this TextWriter output, Action<Utf8JsonWriter> write, bool indented = true)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = indented, NewLine = "\n" }))
            write(json);
        output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    public static void Number(this Utf8JsonWriter json, string name, decimal? value)
    {
        if (value is decimal known)
            json.WriteNumber(name, known);
        else
            json.WriteNull(name);
    }

    public static void Time(this Utf8JsonWriter json, string name, SimTime? time) => json.Number(name, time?.Nanoseconds);

    public static void Flag(this Utf8JsonWriter json, string name, bool? value)
    {
        if (value is bool known)
            json.WriteBoolean(name, known);
        else
            json.WriteNull(name);
    }

    /// <summary>A null name writes a value of an array, or the whole document.</summary>
    public static void Object(this Utf8JsonWriter json, string? name, Action writeFields)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        writeFields();
        json.WriteEndObject();
    }

    /// <inheritdoc cref="Object"/>
    public static void Array<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> writeItem)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (T item in items)
            writeItem(item);
        json.WriteEndArray();
    }

    /// <inheritdoc cref="Object"/>
    public static void Objects<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> writeFields) =>
        json.Array(name, items, item => json.Object(null, () => writeFields(item)));

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string?> items) =>
        json.Array(name, items, json.WriteStringValue);

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<int?> items) => json.Array(name, items, item =>
    {
        if (item is int known)
            json.WriteNumberValue(known);
        else
            json.WriteNullValue();
    });
}
