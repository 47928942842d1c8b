// host WORLD.urd.json SEED: plays the options whose IDs it reads, one a line. "reload" saves and loads.
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>

#include "urd.hpp"

namespace {

template <typename T> T or_exit(diplomat::result<T, std::unique_ptr<urd::Error>> result) {
  if (result.is_err()) {
    std::cerr << "error: " << (*std::move(result).err())->message() << '\n';
    std::exit(EXIT_FAILURE);
  }
  return *std::move(result).ok();
}

// Returns whether the story asks for the minigame.
bool show_events(const urd::Game &game) {
  bool has_bout = false;
  for (const urd::Event event : game.events()) {
    if (event.kind == urd::EventKind::Cue && event.subject == "sound") {
      std::cout << "* " << event.values.get("name")->as_text() << " at "
                << event.values.get("volume")->as_number() << '\n';
    } else if (event.kind == urd::EventKind::Cue && event.subject == "arm_wrestle") {
      std::cout << "* a bout against " << event.values.get("strength")->as_integer() << '\n';
      has_bout = true;
    } else if (event.kind == urd::EventKind::Set) {
      std::cout << "* " << event.subject << " changes\n";
    } else if (!event.text.empty()) {
      if (event.kind == urd::EventKind::Speech) std::cout << event.name << ": ";
      if (!event.manner.empty()) std::cout << '(' << event.manner << ") ";
      std::cout << event.text << " [" << event.line << "]\n";
    }
  }
  return has_bout;
}

void show_turn(urd::Game &game) {
  while (show_events(game)) {
    // A real game would play the bout here.
    or_exit(game.set_bool("bout", "won", true));
  }
  for (const urd::Option option : game.options()) {
    std::cout << (option.is_blocked ? "  x " : "  - ") << option.id << ": " << option.label << " ["
              << option.line << "]\n";
  }
}

} // namespace

int main(int argc, char **argv) {
  std::ifstream file(argc == 3 ? argv[1] : "", std::ios::binary);
  if (!file) {
    std::cerr << "usage: host WORLD.urd.json SEED\n";
    return EXIT_FAILURE;
  }
  const auto world = or_exit(urd::World::load(std::string(std::istreambuf_iterator<char>(file), {})));
  auto game = or_exit(urd::Game::start(*world, std::strtoull(argv[2], nullptr, 10)));
  show_turn(*game);

  for (std::string id; std::getline(std::cin, id);) {
    if (id == "reload") {
      game = or_exit(urd::Game::load(*world, or_exit(game->save())));
    } else if (const auto error = game->pick(id).err()) {
      std::cout << "! " << (*error)->message() << '\n';
    } else {
      show_turn(*game);
    }
  }
}
