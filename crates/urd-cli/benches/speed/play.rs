//! The runtime, by itself and in `urd play`.

use std::{path::Path, process::Stdio};

use divan::{Bencher, counter::ItemsCount};
use urd_compiler::Workspace;
use urd_engine::Random;
use urd_runtime::{Event, Game, Step, World};

use crate::{
    probes::{self, Build, FirstScene},
    urd, voyage,
    worlds::{self, Size},
};

fn compiled(dir: &Path) -> String {
    let output = urd().args(["main.urd.md", "--schema=full"]).current_dir(dir).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[divan::bench(args = Size::ALL, sample_count = 10, sample_size = 1)]
fn load(bencher: Bencher<'_, '_>, size: Size) {
    let json = compiled(&size.write());
    bencher.bench_local(|| World::from_json(&json).unwrap());
}

/// By ID, as a game does, in one district: the square of the large world has 250 exits to list.
#[divan::bench(args = Size::WITH_ROOMS, sample_count = 100, sample_size = 1000)]
fn pick(bencher: Bencher<'_, '_>, size: Size) {
    let mut game = Game::new(&World::from_json(&compiled(&size.write())).unwrap(), 0).unwrap();
    game.pick("exit:street0").unwrap();
    let mut dice = Random(1);
    bencher.bench_local(|| {
        let id = game.options().nth(dice.below(game.options().len())).unwrap().id().into_owned();
        game.pick(&id).unwrap();
    });
}

/// The same game, a line at a time. Each call goes on from a beat, or picks.
#[divan::bench(args = Size::WITH_ROOMS, sample_count = 100, sample_size = 1000)]
fn step(bencher: Bencher<'_, '_>, size: Size) {
    let mut game =
        Game::new_stepping(&World::from_json(&compiled(&size.write())).unwrap(), 0).unwrap();
    while game.advance().is_ok() {}
    game.pick("exit:street0").unwrap();
    let mut dice = Random(1);
    bencher.bench_local(|| {
        if matches!(game.step(), Step::Beat(_)) {
            return game.advance().unwrap();
        }
        let id = game.options().nth(dice.below(game.options().len())).unwrap().id().into_owned();
        game.pick(&id).unwrap();
    });
}

#[divan::bench(sample_count = 5, sample_size = 1)]
fn random(bencher: Bencher<'_, '_>) {
    let entry = worlds::write("hubs", &worlds::hubs()).join("main.urd.md");
    bencher.counter(ItemsCount::new(1_000_000u32)).bench_local(|| {
        let status = urd()
            .args(["play", "--seed=1", "--random=1000000"])
            .arg(&entry)
            .stdout(Stdio::null())
            .status();
        assert!(status.unwrap().success());
    });
}

#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 30, sample_size = 1)]
fn reload_in_play(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::reload_in_play(&Build::own(), size, &size.write()));
}

#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 30, sample_size = 1)]
fn reload_in_the_panel(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::reload_in_the_panel(&Build::own(), size, &size.write()));
}

/// From a changed line to the first turn of a new game. Freeing the old world is not timed.
#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 30, sample_size = 1)]
fn reload_in_the_library(bencher: Bencher<'_, '_>, size: Size) {
    let mut scene = FirstScene::of(&size.write());
    let mut workspace = Workspace::on_disk();
    let project = workspace.project(&scene.path).unwrap();
    workspace.world(&project).playable().unwrap();
    bencher.bench_local(|| {
        let (line, text) = scene.edit();
        workspace.set_file(&scene.path, text);
        let game = Game::new(&workspace.world(&project).playable().unwrap(), 0).unwrap();
        assert!(game.events().any(|event| event == Event::Text { text: &line }));
        game
    });
}

/// It ends when all is decided, or after ten seconds.
#[divan::bench(args = ["lock", "saga", "voyage", "rooms", "hubs", "medium", "large"], sample_count = 1, sample_size = 1)]
#[expect(clippy::print_stdout, reason = "the totals are a part of the benchmark's report")]
fn explore(bencher: Bencher<'_, '_>, name: &str) {
    let dir = match name {
        "lock" => worlds::write(name, &worlds::lock()),
        "hubs" => worlds::write(name, &worlds::hubs()),
        "saga" => worlds::write(name, &worlds::saga()),
        "voyage" => worlds::write(name, &voyage::files()),
        "rooms" => worlds::write(name, &worlds::rooms()),
        "medium" => Size::Medium.write(),
        _ => Size::Large.write(),
    };
    bencher.bench_local(|| {
        let output = urd().args(["explore", "main.urd.md"]).current_dir(&dir).output().unwrap();
        println!("{}", String::from_utf8(output.stderr).unwrap().lines().last().unwrap());
    });
}
