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
        var reader = new TomlReader(_ => origin);
        DocumentSyntax document = reader.ParseSyntax($"value = {text}\n", validate: false);
        return document.HasErrors ? text : reader.Read(document).Required("value").Content;
    }

    public static Section Parse(string text, string file)
    {
        var reader = new TomlReader(line => new(file, line + 1));
        DocumentSyntax document = reader.ParseSyntax(text, validate: true);
        IEnumerable<DiagnosticMessage> errors = document.Diagnostics.Where(message =>
            message.Kind == DiagnosticMessageKind.Error && !RepeatInListOfTables().IsMatch(message.Message)
        );
        if (errors.MinBy(message => message.Span.Start.Line) is { } fault)
        {
            string line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
            string cause = fault.Message.ReplaceLineEndings(" ").TrimEnd('.');
            string advice = DecimalComma().IsMatch(line) ? " Write a decimal point, not a decimal comma." : "";
            throw new InputException(file, fault.Span.Start.Line + 1, $"this is not valid TOML: {cause}.{advice}");
        }

        return reader.Read(document);
    }

    /// <summary>The table that a key stands for, made if need be. Of a list of tables, it is the last.</summary>
    public static Section Enter(Section parent, string key, Origin origin)
    {
        Value value = parent[key] ?? new(new Section(origin, key), origin, key);
        parent.Set(value);
        return value.Content is List<Value> { Count: > 0 } list ? list[^1].Table : value.Table;
    }

    /// <summary>The table that holds the last key of a dotted path.</summary>
    public static Section EnterParent(Section section, string[] path, Origin origin) =>
        path[..^1].Aggregate(section, (table, key) => Enter(table, key, origin));

    [GeneratedRegex(@"=\s*[-+]?\d+,\d")]
    private static partial Regex DecimalComma();

    // After [a.b], Tomlyn takes the next [[a]] for the same table. Keys that really repeat are found when read.
    [GeneratedRegex(@"^The key `[^`]*\[\d+\][^`]*` is already defined")]
    private static partial Regex RepeatInListOfTables();

    private static string[] PathOf(KeySyntax key) =>
        [NameOf(key.Key!), .. key.DotKeys.Select(item => NameOf(item.Key!))];

    private static string NameOf(BareKeyOrStringValueSyntax part) =>
        part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part).Value!;

    /// <summary>TOML drops a new line right after the three quotes that open a text of several lines.</summary>
    private static int? LinesBeforeText(ValueSyntax value) =>
        (value as StringValueSyntax)?.Token?.Text switch
        {
            ['"', '"', '"', var first, ..] => first is '\r' or '\n' ? 1 : 0,
            ['\'', '\'', '\'', var first, ..] => first is '\r' or '\n' ? 1 : 0,
            _ => null,
        };

    private DocumentSyntax ParseSyntax(string text, bool validate)
    {
        NestingLimit.Require(text, originOfLine);
        return SyntaxParser.Parse(text, "", validate);
    }

    private Origin OriginOf(SyntaxNode node) => originOfLine(node.Span.Start.Line);

    private Section Read(DocumentSyntax document)
    {
        var root = new Section(originOfLine(-1), "the model file");
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] path = PathOf(table.Name!);
            string key = path[^1];
            Origin origin = OriginOf(table);
            Section parent = EnterParent(root, path, origin);
            if (table is TableArraySyntax)
            {
                Value list = parent[key] ?? new(new List<Value>(), origin, key);
                parent.Set(list);
                list.List.Add(new(new Section(origin, $"this {key}"), origin, key));
            }

            Fill(Enter(parent, key, origin), table.Items);
        }

        return root;
    }

    private Section Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = PathOf(pair.Key!);
            string key = path[^1];
            Origin origin = OriginOf(pair.Key!);
            Section parent = EnterParent(section, path, origin);
            parent.Add(Convert(pair.Value!, origin, key));
        }

        return section;
    }

    private Value Convert(ValueSyntax value, Origin origin, string key)
    {
        object content = value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            ArraySyntax array => array.Items.Select(item => Convert(item.Value!, OriginOf(item.Value!), key)).ToList(),
            InlineTableSyntax table => Fill(new(origin, $"'{key}'"), table.Items.Select(item => item.KeyValue!)),
            _ => throw origin.Error($"'{key}' is a date or a time of day. Times are numbers of seconds."),
        };
        return new(content, origin, key) { LinesBeforeText = LinesBeforeText(value) };
    }
}
