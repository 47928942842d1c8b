// The C functions. Every type here is blittable, so a call needs no code that is made at run time.

using System;
using System.Runtime.InteropServices;

namespace Urd
{
    internal static class NativeMethods
    {
#if (UNITY_IOS || UNITY_TVOS) && !UNITY_EDITOR
        private const string Library = "__Internal";
#else
        private const string Library = "urd_ffi";
#endif
        private const CallingConvention Cdecl = CallingConvention.Cdecl;

#if NET5_0_OR_GREATER
        static NativeMethods() => LibraryFinder.Register(Library);
#endif

        internal static int ToCount(this UIntPtr size) => checked((int)size.ToUInt64());

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern ErrorKind UrdError_kind(IntPtr error);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeText UrdError_message(IntPtr error);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdError_destroy(IntPtr error);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdWorld_load(NativeText json);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeText UrdWorld_name(IntPtr world);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeSeed UrdWorld_seed(IntPtr world);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdWorld_declarations(IntPtr world);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdWorld_destroy(IntPtr world);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdDeclarations_count(IntPtr declarations);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeDeclaration UrdDeclarations_at(IntPtr declarations, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdDeclarations_parameters_at(IntPtr declarations, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdDeclarations_destroy(IntPtr declarations);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_start(IntPtr world, ulong seed);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_load(IntPtr world, NativeText save);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_start_stepping(IntPtr world, ulong seed);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_load_stepping(IntPtr world, NativeText save);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_step(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_advance(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_answer(IntPtr game, IntPtr answer);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_aside(IntPtr game, NativeText id);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern byte UrdGame_is_in_aside(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_misfits(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_save(IntPtr game, IntPtr buffer);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_clone(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_events(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_scene(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdGame_options(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern byte UrdGame_has_ended(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_pick(IntPtr game, NativeText id);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_open_section(IntPtr game, NativeText id);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_start_sequence(IntPtr game, NativeText id);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_raise_action(IntPtr game, NativeText word);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_display_name(IntPtr game, NativeText entity, IntPtr buffer);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_property(IntPtr game, NativeText entity, NativeText property);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_is_hidden(IntPtr game, NativeText entity, NativeText property);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_set_property(
            IntPtr game, NativeText entity, NativeText property, IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_get(IntPtr game, NativeText name);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_set(IntPtr game, NativeText name, IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeText UrdGame_location(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativePlaceResult UrdGame_container(IntPtr game, NativeText entity);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_is_destroyed(IntPtr game, NativeText entity);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_move_to_location(IntPtr game, NativeText entity, NativeText location);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_move_into_entity(IntPtr game, NativeText entity, NativeText holder);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdGame_move_to_nowhere(IntPtr game, NativeText entity);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdGame_destroy(IntPtr game);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern StepKind UrdStep_kind(IntPtr step);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeEvent UrdStep_event(IntPtr step);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdStep_cues(IntPtr step);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdStep_destroy(IntPtr step);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdEvents_count(IntPtr events);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeEvent UrdEvents_at(IntPtr events, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdEvents_cues_at(IntPtr events, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdEvents_destroy(IntPtr events);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdOptions_count(IntPtr options);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeOption UrdOptions_at(IntPtr options, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdOptions_cues_at(IntPtr options, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdOptions_destroy(IntPtr options);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdLineCues_count(IntPtr cues);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeLineCue UrdLineCues_at(IntPtr cues, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdMisfits_count(IntPtr misfits);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeMisfit UrdMisfits_at(IntPtr misfits, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdMisfits_destroy(IntPtr misfits);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdCueValues_count(IntPtr values);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeText UrdCueValues_name_at(IntPtr values, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdCueValues_at(IntPtr values, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_unset();

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_of_bool(byte value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_of_integer(long value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_of_number(double value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdValue_of_text(NativeText value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_empty_list();

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeResult UrdValue_push(IntPtr list, IntPtr item);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern ValueKind UrdValue_kind(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern byte UrdValue_as_bool(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern long UrdValue_as_integer(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern double UrdValue_as_number(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern NativeText UrdValue_as_text(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr UrdValue_count(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr UrdValue_at(IntPtr value, UIntPtr index);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void UrdValue_destroy(IntPtr value);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr diplomat_buffer_write_create(UIntPtr capacity);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern IntPtr diplomat_buffer_write_get_bytes(IntPtr buffer);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern UIntPtr diplomat_buffer_write_len(IntPtr buffer);

        [DllImport(Library, CallingConvention = Cdecl)]
        internal static extern void diplomat_buffer_write_destroy(IntPtr buffer);
    }
}
