using System.Text.RegularExpressions;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Auryn.Net.ModelFiles;

/// <summary>Turns TOML into sections whose values know their lines.</summary>
internal sealed partial class TomlReader(Func<int, Origin> originOfLine)
{
    /// <summary>A value from the command line. What is not TOML is text, so that a name needs no quotes.</summary>
    public static object ParseValue(string text, Origin origin)
    {
        DocumentSyntax document = SyntaxParser.Parse($"value = {text}\n", "", false);
        return document.HasErrors ? text : new TomlReader(_ => origin).Read(document).Required("value").Content;
    }

    public static Section Parse(string text, string file)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, file, true);
        if (
            document
                .Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
                .MinBy(message => message.Span.Start.Line) is
            { } fault
        )
        {
            string line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
            throw new InputException(
                file,
                fault.Span.Start.Line + 1,
                $"this is not valid TOML: {fault.Message.ReplaceLineEndings(" ").TrimEnd('.')}."
                    + (DecimalComma().IsMatch(line) ? " Write a decimal point, not a decimal comma." : "")
            );
        }

        return new TomlReader(line => new(file, line + 1)).Read(document);
    }

    /// <summary>The table that a key stands for, made if need be. Of a list of tables, it is the last.</summary>
    public static Section Enter(Section parent, string key, Origin origin)
    {
        if (parent[key] is null)
        {
            parent.Set(new(new Section(origin, key), origin, key));
        }

        return (parent[key]!.Content is List<Value> { Count: > 0 } list ? list[^1] : parent[key]!).Table;
    }

    [GeneratedRegex(@"=\s*[-+]?\d+,\d")]
    private static partial Regex DecimalComma();

    private static string[] PathOf(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key!.Text ?? ((StringValueSyntax)part!).Value!),
        ];

    private Origin OriginOf(SyntaxNode node) => originOfLine(node.Span.Start.Line);

    private Section Read(DocumentSyntax document)
    {
        var root = new Section(originOfLine(-1), "the model file");
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            (string[] path, Origin origin) = (PathOf(table.Name!), OriginOf(table));
            Section parent = path[..^1].Aggregate(root, (section, key) => Enter(section, key, origin));
            if (table is TableArraySyntax)
            {
                parent.Set(parent[path[^1]] ?? new(new List<Value>(), origin, path[^1]));
                parent[path[^1]]!.List.Add(new(new Section(origin, $"this {path[^1]}"), origin, path[^1]));
            }

            Fill(Enter(parent, path[^1], origin), table.Items);
        }

        return root;
    }

    private Section Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            (string[] path, Origin origin) = (PathOf(pair.Key!), OriginOf(pair.Key!));
            Section parent = path[..^1].Aggregate(section, (table, key) => Enter(table, key, origin));
            parent.Set(
                parent[path[^1]] is null
                    ? Convert(pair.Value!, origin, path[^1])
                    : throw origin.Error($"the key '{path[^1]}' is given twice.")
            );
        }

        return section;
    }

    private Value Convert(ValueSyntax value, Origin origin, string key) =>
        new(
            value switch
            {
                StringValueSyntax text => text.Value ?? "",
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax flag => flag.Value,
                ArraySyntax array => array
                    .Items.Select(item => Convert(item.Value!, OriginOf(item.Value!), key))
                    .ToList(),
                InlineTableSyntax table => Fill(new(origin, $"'{key}'"), table.Items.Select(item => item.KeyValue!)),
                _ => throw origin.Error($"'{key}' is a date or a time of day. Times are numbers of seconds."),
            },
            origin,
            key
        );
}
