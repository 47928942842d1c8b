using System;
using System.Collections.Generic;

namespace Urd
{
    /// <summary>A cue that belongs to a line or a label, such as the one in <c>Wait{> pause 0.5} for it.</c></summary>
    public sealed class LineCue
    {
        private LineCue(NativeLineCue native, NativeText text)
        {
            Name = native.Name.Read();
            Line = native.Line.ReadOrNull();
            At = new NativeText { Data = text.Data, Length = native.At }.Read().Length;
            Values = ReadValues(native.Values);
        }

        /// <summary>The name of the cue.</summary>
        public string Name { get; }

        /// <summary>The ID of its first value of the type <c>text</c> if the world has line files, or null.</summary>
        public string Line { get; }

        /// <summary>Its place in the event's text or in the label. <c>Text.Substring(0, At)</c> comes before it.</summary>
        public int At { get; }

        /// <summary>Its values, by the names of its parameters.</summary>
        public IReadOnlyDictionary<string, Value> Values { get; }

        /// <summary>Copies the items of a native list, which belongs to an event or an option with this text.</summary>
        internal static LineCue[] ReadAll(IntPtr list, NativeText text)
        {
            var count = NativeMethods.UrdLineCues_count(list).ToCount();
            var all = count == 0 ? Array.Empty<LineCue>() : new LineCue[count];
            for (var index = 0; index < count; index++)
            {
                all[index] = new LineCue(NativeMethods.UrdLineCues_at(list, (UIntPtr)index), text);
            }
            return all;
        }

        internal static Dictionary<string, Value> ReadValues(IntPtr values)
        {
            var all = new Dictionary<string, Value>();
            var count = NativeMethods.UrdCueValues_count(values).ToCount();
            for (var index = 0; index < count; index++)
            {
                var name = NativeMethods.UrdCueValues_name_at(values, (UIntPtr)index).Read();
                all.Add(name, Value.Read(NativeMethods.UrdCueValues_at(values, (UIntPtr)index)));
            }
            return all;
        }
    }
}
