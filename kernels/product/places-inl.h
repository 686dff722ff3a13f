// Addresses from the tables' places.
#if defined(TUNESCAN_PLACES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_PLACES_INL_H
#undef TUNESCAN_PLACES_INL_H
#else
#define TUNESCAN_PLACES_INL_H
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

template <int LaneCount, class Word>
HWY_INLINE Word* at_place(Word* series, std::size_t place) {
  using Byte = std::conditional_t<std::is_const_v<Word>, const char, char>;
  return reinterpret_cast<Word*>(reinterpret_cast<Byte*>(series) +
                                 static_cast<std::ptrdiff_t>(place * LaneCount));
}

// Hides how a value was made, or the compiler would work parts of it out again in the inner loops.
template <class T>
HWY_INLINE T settled(T value) {
  asm("" : "+r"(value));
  return value;
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
