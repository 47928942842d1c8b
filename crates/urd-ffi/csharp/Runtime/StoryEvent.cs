using System;
using System.Collections.Generic;
using System.Collections.ObjectModel;

namespace Urd
{
    /// <summary>What kind of thing has happened. A later release may add kinds, so pass over those that you do not know.</summary>
    public enum EventKind
    {
        /// <summary>A line of prose.</summary>
        Text,
        /// <summary>The subject speaks.</summary>
        Speech,
        /// <summary>The subject acts. The text is the whole sentence, with its name.</summary>
        Direction,
        /// <summary>A <c>!</c> message.</summary>
        Blocked,
        /// <summary>The player has arrived in a location. The text is its heading.</summary>
        Entered,
        /// <summary>A phase has begun. The text is its heading.</summary>
        Phase,
        /// <summary>A rule has fired.</summary>
        Rule,
        /// <summary>The subject, which is <c>entity.property</c> or a variable, has changed.</summary>
        Set,
        /// <summary>An entity has been moved.</summary>
        Move,
        /// <summary>The subject, which is <c>entity.property</c> or a variable, has been revealed.</summary>
        Reveal,
        /// <summary>An entity has been destroyed.</summary>
        Destroy,
        /// <summary>The story tells the game's code something.</summary>
        Cue,
        /// <summary>The story asks the game's code something. Only a step has this kind.</summary>
        Question,
    }

    /// <summary>Something that happened in a turn. Unity has a class called <c>Event</c> already.</summary>
    public sealed class StoryEvent
    {
        private static readonly IReadOnlyDictionary<string, Value> NoValues =
            new ReadOnlyDictionary<string, Value>(new Dictionary<string, Value>());

        internal StoryEvent(NativeEvent native, IntPtr cues)
        {
            Kind = native.Kind;
            Subject = native.Subject.ReadOrNull();
            Name = native.Name.ReadOrNull();
            Manner = native.Manner.ReadOrNull();
            Text = native.Text.Read();
            Line = native.Line.ReadOrNull();
            To = Kind == EventKind.Set || Kind == EventKind.Move ? Value.Read(native.To) : default(Value);
            Values = Kind == EventKind.Cue || Kind == EventKind.Question ? LineCue.ReadValues(native.Values) : NoValues;
            Cues = LineCue.ReadAll(cues, native.Text);
        }

        /// <summary>What happened.</summary>
        public EventKind Kind { get; }

        /// <summary>The ID or name of the entity, location, phase, rule, property, cue or question, or null.</summary>
        public string Subject { get; }

        /// <summary>What the speaker or the actor was called when the line played, or null.</summary>
        public string Name { get; }

        /// <summary>How a speech is said, or null.</summary>
        public string Manner { get; }

        /// <summary>What to show. It may be empty.</summary>
        public string Text { get; }

        /// <summary>The ID of the text if the world has line files, or null.</summary>
        public string Line { get; }

        /// <summary>A property's new value, or the name of a moved entity's new place.</summary>
        public Value To { get; }

        /// <summary>The values of a cue or a question, by the names of its parameters.</summary>
        public IReadOnlyDictionary<string, Value> Values { get; }

        /// <summary>The cues that belong to the line, in the order of their places in its text.</summary>
        public IReadOnlyList<LineCue> Cues { get; }

        /// <summary>Copies the items of a native list, and frees the list.</summary>
        internal static StoryEvent[] TakeAll(IntPtr list)
        {
            try
            {
                var all = new StoryEvent[NativeMethods.UrdEvents_count(list).ToCount()];
                for (var index = 0; index < all.Length; index++)
                {
                    all[index] = new StoryEvent(NativeMethods.UrdEvents_at(list, (UIntPtr)index), NativeMethods.UrdEvents_cues_at(list, (UIntPtr)index));
                }
                return all;
            }
            finally
            {
                NativeMethods.UrdEvents_destroy(list);
            }
        }
    }
}
