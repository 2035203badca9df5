# Sourced by a script that has set `work`, `packages` and `patterns`. Unpacks the packages' files that
# match into $work/grammars, sets `tablature` to the command, and makes an empty crate in $work/crate.
repository=$(cd "$(dirname "$0")/.." && pwd)

fetch() {
    mkdir -p "$work"/apt/{lists/partial,sources} "$work/archives" "$work/grammars"
    # The machine's own mirrors, asked for sources, with lists of our own.
    apt-get indextargets --no-release-info --format 'deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(REPO_URI) bookworm main' \
        'Created-By: Packages' 'Release: bookworm' | sort -u >"$work/apt/sources.list"
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$work/apt/sources.list" -o Dir::Cache="$work/apt"
        -o Dir::Etc::SourceParts="$work/apt/sources" -o Dir::State::Lists="$work/apt/lists")
    "${apt[@]}" update
    (cd "$work/archives" && "${apt[@]}" source --download-only "${packages[@]}" >/dev/null)
    for archive in "$work"/archives/*.orig.tar.*z*; do
        [[ $archive == *.asc ]] || tar -xf "$archive" -C "$work/grammars" --wildcards "${patterns[@]}"
    done
    touch "$work/fetched"
}

[[ -e $work/fetched ]] || fetch
tablature=${CARGO_TABLATURE:-$work/bin/cargo-tablature}
[[ -n ${CARGO_TABLATURE:-} ]] || cargo install --quiet --locked --path "$repository/cli" --root "$work" --force
mkdir -p "$work/crate/src"
cat >"$work/crate/Cargo.toml" <<END
[package]
name = "imported"
edition = "2024"

[dependencies]
tablature = { path = "$repository/runtime" }

[workspace]
END
