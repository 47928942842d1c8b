using System;

namespace Urd
{
    /// <summary>What is gone, or no longer takes its saved value.</summary>
    public enum MisfitKind
    {
        /// <summary>A kind that this package does not know.</summary>
        Other,
        /// <summary>The save is of another world.</summary>
        World,
        /// <summary>A property.</summary>
        Property,
        /// <summary>An entity.</summary>
        Entity,
        /// <summary>An entity cannot be where it was.</summary>
        Container,
        /// <summary>A choice.</summary>
        Choice,
        /// <summary>A section.</summary>
        Section,
        /// <summary>A sequence.</summary>
        Sequence,
        /// <summary>A phase.</summary>
        Phase,
        /// <summary>A location.</summary>
        Location,
        /// <summary>A variant that has played.</summary>
        Variant,
        /// <summary>The line of a call that play was inside.</summary>
        Call,
        /// <summary>The line at which play stood.</summary>
        Line,
        /// <summary>An effect has been moved past the line at which play stood.</summary>
        Effect,
        /// <summary>A rule that had been set off in the saved turn.</summary>
        Rule,
    }

    /// <summary>Something in a save that an edited world has no place for.</summary>
    public sealed class Misfit
    {
        private Misfit(NativeMisfit native)
        {
            Kind = native.Kind;
            Name = native.Name.Read();
            Message = native.Message.Read();
        }

        /// <summary>What kind of thing it is.</summary>
        public MisfitKind Kind { get; }

        /// <summary>Its name or ID, as the save has it.</summary>
        public string Name { get; }

        /// <summary>A sentence that says what became of it.</summary>
        public string Message { get; }

        /// <summary>Copies the items of a native list, and frees the list.</summary>
        internal static Misfit[] TakeAll(IntPtr list)
        {
            try
            {
                var all = new Misfit[NativeMethods.UrdMisfits_count(list).ToCount()];
                for (var index = 0; index < all.Length; index++)
                {
                    all[index] = new Misfit(NativeMethods.UrdMisfits_at(list, (UIntPtr)index));
                }
                return all;
            }
            finally
            {
                NativeMethods.UrdMisfits_destroy(list);
            }
        }
    }
}
