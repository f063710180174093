#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <system_error>

namespace rngauge {

bool is_writable(const std::filesystem::path& path);

/// Makes a new name in it outlast a loss of power. Some file systems cannot, which is no error.
void sync_folder(const std::filesystem::path& folder);

/// Replaces a file in one step. Without content it only tries whether it could.
std::error_code replace_file(const std::filesystem::path& path,
                             std::optional<std::string_view> content);

}  // namespace rngauge
