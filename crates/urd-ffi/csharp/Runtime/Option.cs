using System;
using System.Collections.Generic;

namespace Urd
{
    /// <summary>Something that the player can pick.</summary>
    public sealed class Option
    {
        private Option(NativeOption native, IntPtr cues)
        {
            Id = native.Id.Read();
            Label = native.Label.Read();
            Target = native.Target.ReadOrNull();
            Line = native.Line.ReadOrNull();
            IsBlocked = (native.IsBlocked.ToInt64() & 0xff) != 0;
            Cues = LineCue.ReadAll(cues, native.Label);
        }

        /// <summary>What to give to <see cref="Game.Pick"/>.</summary>
        public string Id { get; }

        /// <summary>What to show.</summary>
        public string Label { get; }

        /// <summary>The entity that this listing of an <c>any Type</c> choice is for, or null.</summary>
        public string Target { get; }

        /// <summary>The ID of the label if the world has line files, or null.</summary>
        public string Line { get; }

        /// <summary>Whether the option is blocked. To pick a blocked option only plays its message.</summary>
        public bool IsBlocked { get; }

        /// <summary>The cues in the label, in the order of their places in it.</summary>
        public IReadOnlyList<LineCue> Cues { get; }

        /// <summary>Copies the items of a native list, and frees the list.</summary>
        internal static Option[] TakeAll(IntPtr list)
        {
            try
            {
                var all = new Option[NativeMethods.UrdOptions_count(list).ToCount()];
                for (var index = 0; index < all.Length; index++)
                {
                    all[index] = new Option(NativeMethods.UrdOptions_at(list, (UIntPtr)index), NativeMethods.UrdOptions_cues_at(list, (UIntPtr)index));
                }
                return all;
            }
            finally
            {
                NativeMethods.UrdOptions_destroy(list);
            }
        }
    }
}
