/// <summary>A hosted value of the type <typeparamref name="T"/>.</summary>
public sealed class HostedValue<T>
{
    private readonly StoryType<T> type;

    internal HostedValue(string name, StoryType<T> type)
    {
        Name = name;
        this.type = type;
    }

    public string Name { get; }

    /// <summary>It throws for an enum that has no value yet.</summary>
    public T Get(global::Urd.Game game)
    {
        if (game == null) throw new global::System.ArgumentNullException(nameof(game));
        return type.Read(game.GetValue(Name));
    }

    public void Set(global::Urd.Game game, T value)
    {
        if (game == null) throw new global::System.ArgumentNullException(nameof(game));
        game.SetValue(Name, type.Write(value));
    }
}

/// <summary>How a C# type stands for a type of the story.</summary>
internal sealed class StoryType<T>
{
    internal readonly global::System.Func<global::Urd.Value, T> Read;
    internal readonly global::System.Func<T, global::Urd.Value> Write;

    internal StoryType(global::System.Func<global::Urd.Value, T> read, global::System.Func<T, global::Urd.Value> write)
    {
        Read = read;
        Write = write;
    }
}

internal static class StoryTypes
{
    internal static readonly StoryType<global::Urd.Value> Any = new StoryType<global::Urd.Value>(value => value, value => value);
    internal static readonly StoryType<bool> Bool = new StoryType<bool>(value => value.AsBool(), value => value);
    internal static readonly StoryType<long> Int = new StoryType<long>(value => value.AsInteger(), value => value);
    internal static readonly StoryType<double> Num = new StoryType<double>(value => value.AsNumber(), value => value);
    internal static readonly StoryType<string> Text = new StoryType<string>(value => value.AsText(), value => value);

    internal static StoryType<T> Words<T>(global::System.Func<int, T> fromIndex, global::System.Func<T, int> toIndex, params string[] words) =>
        new StoryType<T>(value => fromIndex(IndexOf(words, value)), word => words[toIndex(word)]);

    internal static StoryType<T[]> List<T>(StoryType<T> element) =>
        new StoryType<T[]>(value => ReadItems(element, value), items => WriteItems(element, items));

    private static int IndexOf(string[] words, global::Urd.Value value)
    {
        int index = global::System.Array.IndexOf(words, value.AsText());
        if (index < 0) throw Unknown(value.ToString());
        return index;
    }

    private static T[] ReadItems<T>(StoryType<T> element, global::Urd.Value list)
    {
        var values = list.AsList();
        var items = new T[values.Count];
        for (int index = 0; index < items.Length; index++) items[index] = element.Read(values[index]);
        return items;
    }

    private static global::Urd.Value WriteItems<T>(StoryType<T> element, T[] items)
    {
        var values = new global::Urd.Value[items.Length];
        for (int index = 0; index < items.Length; index++) values[index] = element.Write(items[index]);
        return global::Urd.Value.List(values);
    }

    internal static global::System.Exception Unknown(string name) =>
        new global::System.InvalidOperationException($"The world and its bindings do not agree on '{name}'.");
}
