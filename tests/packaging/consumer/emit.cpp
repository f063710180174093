// Writes Mersenne Twister's words for a seed. With the words "it's sound" it hashes them first.
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string_view>

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const bool hashes = argc > 2 && std::string_view(argv[2]) == "it's sound";
  std::mt19937 engine(std::strtoul(argv[1], nullptr, 10));
  for (;;) {
    auto word = static_cast<std::uint32_t>(engine());
    for (int round = 0; hashes && round < 2; ++round) word = (word ^ word >> 16) * 0x45d9f3b;
    if (std::fwrite(&word, sizeof word, 1, stdout) != 1) return 0;
  }
}
