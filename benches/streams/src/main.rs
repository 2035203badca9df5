//! A gigabyte of JSON lines through a pipe. The program starts itself again for each contender.

mod tasks;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use support::{cpu_time, record};

const BYTES: usize = 1_000_000_000;
const ROUNDS: usize = 3;

type Task = (&'static str, fn(&str) -> u64, fn(&mut dyn Read) -> u64);

const TASKS: [Task; 3] = [
    ("lex", tasks::lex_slice::run, tasks::lex_pipe::run),
    ("parse", tasks::parse_slice::run, tasks::parse_pipe::run),
    ("sum", tasks::sum::slice, tasks::sum::pipe),
];

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments[..] {
        [flag, task, way] if flag == "--read" => read(task, way),
        [json, filters @ ..] => measure(&lines(json.as_ref()), filters),
        [] => panic!("start this through `benches/run`"),
    }
}

/// Each file on one line, without its blanks and with its size as one more field.
fn lines(directory: &Path) -> Vec<u8> {
    let mut lines = Vec::new();
    for name in ["canada.json", "citm_catalog.json", "twitter.json"] {
        let mut text = fs::read(directory.join(name)).unwrap();
        let (mut is_quoted, mut is_escaped) = (false, false);
        text.retain(|&byte| {
            is_quoted ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            is_quoted || !byte.is_ascii_whitespace()
        });
        lines.extend(&text[..text.len() - 1]);
        writeln!(lines, r#","{}":{}}}"#, tasks::FIELD, text.len()).unwrap();
    }
    lines
}

fn measure(lines: &[u8], filters: &[String]) {
    let copies = BYTES.div_ceil(lines.len());
    for (task, ..) in TASKS {
        let row = &format!("streams/{task}");
        if !filters.iter().any(|filter| row.starts_with(filter)) {
            continue;
        }
        let (ways, mut resident) = (["pipe", "slice", "flex", "read"], 0.0);
        let mut best = [f64::MAX; 4];
        for _ in 0..ROUNDS {
            let runs = ways.map(|way| feed([task, way], lines, copies));
            let [pipe, slice, flex, _] = runs;
            assert!(
                pipe.0 == slice.0 && (task != "lex" || pipe.0 == flex.0),
                "{row}: the sums differ"
            );
            best.iter_mut().zip(runs).for_each(|(best, run)| *best = best.min(run.1));
            resident = pipe.2.max(resident);
        }
        record(row, "bytes", (copies * lines.len()) as f64);
        record(row, "resident", resident);
        ways.iter().zip(best).for_each(|(way, time)| record(row, &format!("{way}/"), time));
    }
}

/// Gives what [`read`] prints.
fn feed(arguments: [&str; 2], lines: &[u8], copies: usize) -> (u64, f64, f64) {
    let mut command = Command::new(env::current_exe().unwrap());
    command.arg("--read").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    (0..copies).for_each(|_| pipe.write_all(lines).unwrap());
    drop(pipe);
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let words: Vec<_> = output.split_whitespace().collect();
    (words[0].parse().unwrap(), words[1].parse().unwrap(), words[2].parse().unwrap())
}

/// Prints the checksum of standard input, the CPU time, and the peak of resident bytes.
fn read(task: &str, way: &str) {
    let (_, on_slice, on_pipe) = TASKS.into_iter().find(|it| it.0 == task).unwrap();
    let input = &mut io::stdin().lock();
    let text = (way == "slice").then(|| io::read_to_string(&mut *input).unwrap());
    let start = cpu_time();
    let sum = match (text.as_deref(), way) {
        (Some(text), _) => on_slice(text),
        (_, "pipe") => on_pipe(input),
        (_, "flex") => tasks::flex(),
        _ => {
            tasks::for_each_chunk(input, |_| {});
            0
        }
    };
    let time = (cpu_time() - start).as_secs_f64();
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1).unwrap();
    println!("{sum} {time} {}", peak.parse::<u64>().unwrap() * 1024);
}
