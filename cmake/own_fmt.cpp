// Puts fmt's compiled functions into the program, which then need not load its library.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

extern const auto rngauge_fmt_functions =
    std::tuple(static_cast<std::string (*)(fmt::string_view, fmt::format_args)>(&fmt::vformat),
               &fmt::detail::locale_ref::get<std::locale>, &fmt::detail::throw_format_error);
