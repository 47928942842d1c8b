// script WORLD.urd.json: plays the script on its input. `test_data/harbour/README.md` describes that.
#include <cctype>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>

#include "urd.hpp"

namespace {

using Outcome = diplomat::result<std::monostate, std::unique_ptr<urd::Error>>;

std::unique_ptr<urd::Value> read_value(const std::string &word) {
  if (std::isdigit(static_cast<unsigned char>(word[0]))) return urd::Value::of_integer(std::stoll(word));
  if (word == "true" || word == "false") return urd::Value::of_bool(word == "true");
  return *urd::Value::of_text(word).ok();
}

std::string spell(const urd::Value &value) {
  if (value.kind() == urd::ValueKind::Bool) return value.as_bool() ? "true" : "false";
  if (value.kind() == urd::ValueKind::Integer) return std::to_string(value.as_integer());
  return std::string(value.as_text());
}

void show_event(const urd::Step &step) {
  const urd::Event event = *step.event();
  if (event.kind == urd::EventKind::Cue || event.kind == urd::EventKind::Question) {
    std::cout << (event.kind == urd::EventKind::Cue ? "cue " : "question ") << event.subject;
    for (std::size_t i = 0; i < event.values.count(); i++) {
      std::cout << ", " << event.values.name_at(i) << ": " << spell(*event.values.at(i));
    }
    return;
  }
  std::cout << "line " << event.name << (event.name.empty() ? "" : ": ") << event.text;
  for (std::size_t i = 0; i < step.cues()->count(); i++) std::cout << " +" << step.cues()->at(i)->name;
}

void show_step(const urd::Game &game) {
  const auto step = game.step();
  std::cout << (game.is_in_aside() ? "  aside " : "  ");
  if (step->kind() == urd::StepKind::Over) {
    std::cout << "over";
  } else if (step->kind() == urd::StepKind::Menu) {
    std::cout << "menu";
    for (const urd::Option option : game.options()) std::cout << ' ' << option.id;
  } else {
    show_event(*step);
  }
  std::cout << '\n';
}

void show_typed(const urd::Declaration &declared) {
  std::cout << declared.name << (declared.type_name.empty() ? "" : ": ") << declared.type_name;
}

void list(const urd::World &world) {
  static const char *const kinds[] = {"section", "cue", "question", "hosted", "entity"};
  const auto all = world.declarations();
  std::size_t index = 0;
  for (const urd::Declaration declared : all) {
    std::cout << "  " << kinds[declared.kind] << ' ';
    show_typed(declared);
    const urd::Declarations *parameters = all->parameters_at(index++);
    for (std::size_t i = 0; i < parameters->count(); i++) {
      std::cout << ", ";
      show_typed(*parameters->at(i));
    }
    std::cout << '\n';
  }
}

const char *spell(const urd::Error &error) {
  switch (error.kind()) {
  case urd::ErrorKind::UnknownName: return "unknown name";
  case urd::ErrorKind::WrongValue: return "wrong value";
  case urd::ErrorKind::WrongStep: return "wrong step";
  case urd::ErrorKind::NotOffered: return "not offered";
  default: return "another error";
  }
}

Outcome run(urd::Game &game, const std::string &command, const std::string &first, const std::string &second) {
  if (command == "set") return game.set(first, *read_value(second));
  if (command == "open") return game.open_section(first);
  if (command == "aside") return game.aside(first);
  if (command == "pick") return game.pick(first);
  if (command == "answer") return game.answer(*read_value(first));
  return game.advance();
}

} // namespace

int main(int argc, char **argv) {
  std::ifstream file(argv[argc - 1], std::ios::binary);
  const auto world = *urd::World::load(std::string(std::istreambuf_iterator<char>(file), {})).ok();
  auto game = *urd::Game::start_stepping(*world, 1).ok();

  for (std::string line; std::getline(std::cin, line);) {
    if (line[0] == ' ') continue;
    std::cout << line << '\n';
    std::string command, first, second;
    std::istringstream(line) >> command >> first >> second;
    if (command == "list") {
      list(*world);
    } else if (command == "get") {
      std::cout << "  " << spell(**game->get(first).ok()) << '\n';
    } else if (command == "reload") {
      game = *urd::Game::load_stepping(*world, *game->save().ok()).ok();
      show_step(*game);
    } else if (const auto error = run(*game, command, first, second).err()) {
      std::cout << "  refused: " << spell(**error) << '\n';
    } else {
      show_step(*game);
    }
  }
}
