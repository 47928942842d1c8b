using System;
using System.Collections.Generic;

namespace Urd
{
    /// <summary>
    /// One playthrough. Each call that changes it happens whole or throws.
    /// All that it returns is a copy, so it may change while a list of its events is being read.
    /// </summary>
    public sealed class Game : IDisposable
    {
        private readonly GameHandle handle;

        internal Game(IntPtr pointer)
        {
            handle = new GameHandle(pointer);
        }

        /// <summary>What the story waits at. This changes nothing.</summary>
        public Step Step()
        {
            lock (handle)
            {
                return Urd.Step.Take(NativeMethods.UrdGame_step(handle.Pointer));
            }
        }

        /// <summary>Goes on from a beat to the next step.</summary>
        public void Advance()
        {
            lock (handle)
            {
                NativeMethods.UrdGame_advance(handle.Pointer).Unwrap();
            }
        }

        /// <summary>Answers the question, and goes on. An answer outside its type or its range is refused.</summary>
        public void Answer(Value answer)
        {
            using (var native = answer.ToNative())
            lock (handle)
            {
                NativeMethods.UrdGame_answer(handle.Pointer, native.Pointer).Unwrap();
            }
        }

        /// <summary>Plays the section with the ID <c>file/name</c>, and then goes on from where play was.</summary>
        public void Aside(string id)
        {
            using (var idText = PinnedText.Of(id, nameof(id)))
            lock (handle)
            {
                NativeMethods.UrdGame_aside(handle.Pointer, idText.View).Unwrap();
            }
        }

        /// <summary>Whether the present step belongs to an aside.</summary>
        public bool IsInAside()
        {
            lock (handle)
            {
                return NativeMethods.UrdGame_is_in_aside(handle.Pointer) != 0;
            }
        }

        /// <summary>What the last call has made happen, in order.</summary>
        public IReadOnlyList<StoryEvent> Events()
        {
            lock (handle)
            {
                return StoryEvent.TakeAll(NativeMethods.UrdGame_events(handle.Pointer));
            }
        }

        /// <summary>What to show after a load: the player's location, and the last lines that played there.</summary>
        public IReadOnlyList<StoryEvent> Scene()
        {
            lock (handle)
            {
                return StoryEvent.TakeAll(NativeMethods.UrdGame_scene(handle.Pointer));
            }
        }

        /// <summary>What the player can pick now. In a hosted world with no menu open, that is the conversations that can be opened.</summary>
        public IReadOnlyList<Option> Options()
        {
            lock (handle)
            {
                return Option.TakeAll(NativeMethods.UrdGame_options(handle.Pointer));
            }
        }

        /// <summary>What did not fit in the save that it was loaded from.</summary>
        public IReadOnlyList<Misfit> Misfits()
        {
            lock (handle)
            {
                return Misfit.TakeAll(NativeMethods.UrdGame_misfits(handle.Pointer));
            }
        }

        /// <summary>Whether no option is left but blocked ones.</summary>
        public bool HasEnded()
        {
            lock (handle)
            {
                return NativeMethods.UrdGame_has_ended(handle.Pointer) != 0;
            }
        }

        /// <summary>Picks the option with this ID.</summary>
        public void Pick(string id)
        {
            using (var idText = PinnedText.Of(id, nameof(id)))
            lock (handle)
            {
                NativeMethods.UrdGame_pick(handle.Pointer, idText.View).Unwrap();
            }
        }

        /// <summary>Jumps to the section with the ID <c>file/name</c>.</summary>
        public void OpenSection(string id)
        {
            using (var idText = PinnedText.Of(id, nameof(id)))
            lock (handle)
            {
                NativeMethods.UrdGame_open_section(handle.Pointer, idText.View).Unwrap();
            }
        }

        /// <summary>Closes the menu, and starts a sequence in place of any that is running.</summary>
        public void StartSequence(string id)
        {
            using (var idText = PinnedText.Of(id, nameof(id)))
            lock (handle)
            {
                NativeMethods.UrdGame_start_sequence(handle.Pointer, idText.View).Unwrap();
            }
        }

        /// <summary>Sets off the rules that wait for <c>action word</c>.</summary>
        public void RaiseAction(string word)
        {
            using (var wordText = PinnedText.Of(word, nameof(word)))
            lock (handle)
            {
                NativeMethods.UrdGame_raise_action(handle.Pointer, wordText.View).Unwrap();
            }
        }

        /// <summary>What a player calls an entity.</summary>
        public string DisplayName(string entity)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            using (var name = TextBuffer.Create())
            lock (handle)
            {
                NativeMethods.UrdGame_display_name(handle.Pointer, entityText.View, name.Pointer).Unwrap();
                return name.Read();
            }
        }

        /// <summary>The value of a property, hidden or not.</summary>
        public Value GetProperty(string entity, string property)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            using (var propertyText = PinnedText.Of(property, nameof(property)))
            lock (handle)
            {
                var found = NativeMethods.UrdGame_property(handle.Pointer, entityText.View, propertyText.View);
                using (var value = new OwnedValue(found.Unwrap()))
                {
                    return Value.Read(value.Pointer);
                }
            }
        }

        /// <summary>Sets a property, and fires the rules that wait for the change. A number is clamped to the property's range.</summary>
        public void SetProperty(string entity, string property, Value value)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            using (var propertyText = PinnedText.Of(property, nameof(property)))
            using (var native = value.ToNative())
            lock (handle)
            {
                NativeMethods.UrdGame_set_property(handle.Pointer, entityText.View, propertyText.View, native.Pointer).Unwrap();
            }
        }

        /// <summary>The value of a variable, or of <c>entity.property</c>.</summary>
        public Value GetValue(string name)
        {
            using (var nameText = PinnedText.Of(name, nameof(name)))
            lock (handle)
            {
                using (var value = new OwnedValue(NativeMethods.UrdGame_get(handle.Pointer, nameText.View).Unwrap()))
                {
                    return Value.Read(value.Pointer);
                }
            }
        }

        /// <summary>Sets a variable or <c>entity.property</c>. At a beat the game stays there, and later lines see the value.</summary>
        public void SetValue(string name, Value value)
        {
            using (var nameText = PinnedText.Of(name, nameof(name)))
            using (var native = value.ToNative())
            lock (handle)
            {
                NativeMethods.UrdGame_set(handle.Pointer, nameText.View, native.Pointer).Unwrap();
            }
        }

        /// <summary>Whether the writer has hidden a property, and no effect has revealed it yet.</summary>
        public bool IsHidden(string entity, string property)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            using (var propertyText = PinnedText.Of(property, nameof(property)))
            lock (handle)
            {
                return NativeMethods.UrdGame_is_hidden(handle.Pointer, entityText.View, propertyText.View).UnwrapBool();
            }
        }

        /// <summary>The ID of the location that the player is in, through any containers, or null.</summary>
        public string Location()
        {
            lock (handle)
            {
                return NativeMethods.UrdGame_location(handle.Pointer).ReadOrNull();
            }
        }

        /// <summary>What directly holds an entity.</summary>
        public Place GetContainer(string entity)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            lock (handle)
            {
                return NativeMethods.UrdGame_container(handle.Pointer, entityText.View).Unwrap();
            }
        }

        /// <summary>Moves an entity, as a <c>move</c> effect does. The player is the entity <c>player</c>.</summary>
        public void SetContainer(string entity, Place place)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            using (var id = PinnedText.Of(place.Id ?? "", nameof(place)))
            lock (handle)
            {
                switch (place.Kind)
                {
                    case PlaceKind.Location:
                        NativeMethods.UrdGame_move_to_location(handle.Pointer, entityText.View, id.View).Unwrap();
                        break;
                    case PlaceKind.Entity:
                        NativeMethods.UrdGame_move_into_entity(handle.Pointer, entityText.View, id.View).Unwrap();
                        break;
                    default:
                        NativeMethods.UrdGame_move_to_nowhere(handle.Pointer, entityText.View).Unwrap();
                        break;
                }
            }
        }

        /// <summary>Whether an effect has destroyed an entity.</summary>
        public bool IsDestroyed(string entity)
        {
            using (var entityText = PinnedText.Of(entity, nameof(entity)))
            lock (handle)
            {
                return NativeMethods.UrdGame_is_destroyed(handle.Pointer, entityText.View).UnwrapBool();
            }
        }

        /// <summary>Writes the state of the game as a text, which <see cref="World.LoadGame"/> and <see cref="World.LoadStepping"/> read. A game can be saved at any step.</summary>
        public string Save()
        {
            using (var save = TextBuffer.Create())
            lock (handle)
            {
                NativeMethods.UrdGame_save(handle.Pointer, save.Pointer).Unwrap();
                return save.Read();
            }
        }

        /// <summary>Makes a copy that goes on by itself, which is a way to undo.</summary>
        public Game Clone()
        {
            lock (handle)
            {
                return new Game(NativeMethods.UrdGame_clone(handle.Pointer));
            }
        }

        /// <summary>Frees it now, and not when it is collected.</summary>
        public void Dispose()
        {
            lock (handle)
            {
                handle.Dispose();
            }
        }
    }
}
