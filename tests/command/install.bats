#!/usr/bin/env bats
# One unoptimised build from the release tarball, without the optional libraries, serves
# every test here.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

in_release() {
    make --silent -j2 -C "$RELEASE" CFLAGS="-O0 -DSITE='\"a b\"'" WITHOUT='hwloc zlib libarchive' "$@"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make --silent -C "$ROOT" BUILD="$PWD/made" dist
    tar -xzf made/tepsmark-*.tar.gz
    RELEASE=$(echo "$PWD"/tepsmark-*)
    export RELEASE INSTALLED=$PWD/installed
    in_release install PREFIX="$INSTALLED"
}

# completions WORD...: what bash offers for the last of them.
completions() {
    # shellcheck disable=SC2016 # for the inner shell
    PATH=$INSTALLED/bin:$PATH bash -c 'source "$0"; COMP_WORDS=(tepsmark "$@") COMP_CWORD=$#
        _tepsmark; echo "${COMPREPLY[*]}"' "$INSTALLED/share/bash-completion/completions/tepsmark" "$@"
}

# man_page NAME: its text, on one line.
man_page() {
    mandoc -T ascii "$INSTALLED/share/man/man1/$1.1" | sed 's/.\x08//g' | tr -s ' \n' ' '
}

# options_of COMMAND
options_of() {
    tepsmark "$1" --help | sed -nE 's/^  --(\[no-\])?([a-z-]+).*/\2/p'
}

@test "an installed copy runs away from its sources and knows where it came from" {
    in_release install PREFIX="$PWD/my tools"
    "my tools/bin/tepsmark" run --config quick.ini --scale 8 --record record.json
    equal "$(jq '.bfs.searches[0].validated' record.json)" true
    equal "$(jq -r .provenance.commit record.json)" "$(cd "$ROOT" && scripts/build/describe commit)"
    contains "$(jq -r .provenance.flags record.json)" "-O0 -DSITE='\"a b\"'"
    "my tools/bin/tepsmark-report" record.json
    contains "$(cat report.html)" "SCALE 8"
    TEPSMARK='' refused 2 "needs a SCALE" "my tools/bin/tepsmark-layouts"
}

@test "without the optional libraries it scores, says what it lacks, and sees the same machine" {
    run -0 --separate-stderr limited taskset -c 0 "$INSTALLED/bin/tepsmark" 8 --record bare.json
    contains "$stderr" "without hwloc"
    contains "$("$INSTALLED/bin/tepsmark" --version)" "built without zlib: no gzip files"
    limited taskset -c 0 "$TEPSMARK" 8 --record full.json
    equal "$(answers bare.json)" "$(answers full.json)"
    equal "$(jq -c '.provenance | [.cores, .binding]' bare.json)" \
        "$(jq -c '.provenance | [.cores, .binding]' full.json)"
}

@test "a sample config is found by name, unless a file here has that name" {
    for program in "$INSTALLED/bin/tepsmark" "$RELEASE/build/tepsmark"; do
        contains "$("$program" run --config toy --print-config)" "scale = 26"
    done
    refused 2 "mini.ini quick.ini" "$INSTALLED/bin/tepsmark" run --config tiny.ini
    refused 2 "./toy.ini" "$INSTALLED/bin/tepsmark" run --config ./toy.ini
    echo "scale = 9" >toy.ini
    contains "$("$INSTALLED/bin/tepsmark" run --config toy.ini --print-config)" "scale = 9"
}

@test "the man page and the completion have every command's options" {
    local page offered
    page=$(man_page tepsmark)
    contains "$page" "the graph has 2^N vertices"
    for command in $(completions ''); do
        contains "$page" "tepsmark $command "
        offered=" $(completions "$command" --) "
        for option in $(options_of "$command"); do
            contains "$page" "$option"
            contains "$offered" " --$option "
        done
    done
}

@test "the man pages have no formatting warnings, and each script's has all of its help" {
    local script word page
    equal "$(mandoc -T lint -W style "$INSTALLED"/share/man/man1/* 2>&1)" ""
    if command -v groff; then
        equal "$(groff -man -Tutf8 -ww -z "$INSTALLED"/share/man/man1/* 2>&1)" ""
    fi
    for script in "$INSTALLED"/share/tepsmark/scripts/*; do
        [[ -f $script ]] || continue
        page=$(man_page "tepsmark-${script##*/}")
        contains "$page" "NAME tepsmark-${script##*/} - "
        while read -r word; do
            contains "$page" "$word"
        done < <("$script" --help | sed -E '/^[a-z ]+:$/d; s/^[Uu]sage://' | tr -s ' ' '\n')
    done
    contains "$(man_page tepsmark-report)" "SYNOPSIS tepsmark-report [-h]"

    mkdir no-python
    ln -s "$(type -P false)" no-python/python3
    PATH=$PWD/no-python:$PATH run -0 in_release install PREFIX="$PWD"
    contains "$output" "No man page for tepsmark-report"
    equal "$(ls share/man/man1)" tepsmark.1
}

@test "completion offers commands, values, samples and files" {
    touch "my run.json"
    equal "$(completions s)" "sweep submit"
    equal "$(completions 20 --no-m)" --no-memory-check
    equal "$(completions plan --dum)" ""
    equal "$(completions --direction t)" top-down
    equal "$(completions --direction = b)" bottom-up
    equal "$(completions --kernels bfs,s)" bfs,sssp
    equal "$(completions rank --format m)" markdown
    equal "$(completions --record '')" "my run.json none"
    equal "$(completions --config to)" toy.ini
    equal "$(completions --keys '')" ""
    equal "$(completions verify m)" "my run.json"
}

@test "no link in the installed manual is dead" {
    local page target
    cd "$INSTALLED/share/doc/tepsmark"
    equal "$(grep -oE '\]\([^):]+\)' README.md docs/*.md | tr -d ')' | sed 's/:](/#/' |
        while IFS='#' read -r page target _; do
            target=${page%"${page##*/}"}${target:-${page##*/}}
            [[ -e $target ]] || echo "$page: $target"
        done)" ""
}

@test "DESTDIR stages the files, and uninstall removes them all" {
    in_release install DESTDIR="$PWD/stage" PREFIX=/opt/t REFERENCE_LINKS=yes
    equal "$(ls stage)" opt
    [[ -x stage/opt/t/bin/tepsmark && -x stage/opt/t/bin/tepsmark-report ]]
    [[ -f stage/opt/t/share/doc/tepsmark/LICENSE ]]
    in_release uninstall DESTDIR="$PWD/stage" PREFIX=/opt/t
    equal "$(find stage ! -type d)" ""
}

@test "the reference's names are installed only when asked for, and run its kernels" {
    equal "$(ls "$INSTALLED/bin")" $'tepsmark\ntepsmark-layouts\ntepsmark-report'
    in_release install PREFIX="$PWD" REFERENCE_LINKS=yes
    equal "$(find bin -lname tepsmark -printf '%f\n' | sort)" \
        "$(sed -n 's/^    {"\([^"]*\)", .*DIALECT.*/\1/p' "$ROOT/src/settings/drivers.c" | sort)"
    run -0 --separate-stderr launch 2 1 bin/graph500_reference_bfs 8
    contains "$output" "bfs  harmonic_mean_TEPS:"
    lacks "$output" sssp
    run -0 --separate-stderr launch 2 1 bin/graph500_reference_bfs_sssp 8
    contains "$output" "bfs  harmonic_mean_TEPS:"
    contains "$output" "sssp harmonic_mean_TEPS:"
}

@test "a real reference program is neither replaced nor removed" {
    mkdir bin
    echo real >bin/graph500_reference_bfs
    run -2 in_release install PREFIX="$PWD" REFERENCE_LINKS=yes
    in_release uninstall PREFIX="$PWD"
    equal "$(cat bin/graph500_reference_bfs)" real
}

@test "the tarball holds every file of the repository" {
    git -C "$ROOT" ls-files --error-unmatch Makefile || skip "not a git clone"
    equal "$(git -C "$ROOT" ls-files | while read -r file; do
        [[ -e $RELEASE/$file ]] || echo "$file"
    done)" ""
}

@test "the recipes name this release's tarball" {
    local version=${RELEASE##*/tepsmark-}
    cd "$ROOT/scripts/packaging"
    grep -qx "RELEASE = \"$version\"" spack/packages/tepsmark/package.py
    grep -qx "version = '$version'" tepsmark-"$version"-*.eb
    grep -qF "build/tepsmark-$version.tar.gz" tepsmark.def
}

@test "make names a missing library and a missing MPI compiler" {
    echo '#error not here' >jansson.h
    run -2 in_release BUILD="$PWD/build" CPPFLAGS="-I$PWD"
    contains "$output" "needs the library jansson (Debian and Ubuntu: libjansson-dev)"
    lacks "$output" libxxhash-dev
    run -2 in_release BUILD="$PWD/build" MPICC=no-such-mpicc
    contains "$output" "needs an MPI compiler"
}

@test "an optional library is left out where it is missing, unless it is asked for" {
    echo '#error not here' >zlib.h
    local probe=(BUILD="$PWD/build" CPPFLAGS="-I$PWD" WITHOUT='hwloc libarchive' "$PWD/build/libraries-found")
    run -0 in_release "${probe[@]}"
    contains "$output" "Building without zlib"
    lacks "$(cat build/libraries-found)" zlib
    rm zlib.h
    in_release "${probe[@]}"
    contains "$(cat build/libraries-found)" zlib
    echo '#error not here' >zlib.h
    run -2 in_release "${probe[@]}" WITH=zlib
    contains "$output" "needs the library zlib"
}

@test "a failed link names its cause" {
    run -2 in_release BUILD="$PWD/build" LDFLAGS=-static LDLIBS=-lnowhere
    [[ $output =~ "A static link with MPI and OpenMP needs lib"(nowhere|mpi)".a" ]]
    lacks "$output" "needs an MPI compiler"
    run -2 in_release BUILD="$PWD/build" LDLIBS=-lnowhere
    contains "$output" "needs libnowhere, which is not on the linker's path"
}

@test "GNU libiconv is linked where its header comes first, as under an MPI from conda" {
    local probe=(BUILD="$PWD/build" CPPFLAGS="-I$PWD" LDFLAGS="-L$PWD" "$PWD/build/libraries-found")
    printf '#define iconv_open libiconv_open\nvoid *iconv_open(void);\n' >iconv.h
    run -2 in_release "${probe[@]}"
    contains "$output" "needs libiconv, which is not on the linker's path"
    printf '#include "iconv.h"\nvoid *iconv_open(void) { return 0; }\n' >iconv.c
    mpicc -c iconv.c && ar rcs libiconv.a iconv.o
    in_release "${probe[@]}"
    contains "$(in_release "${probe[@]::3}" --dry-run)" " -liconv "
}

@test "BUILD and VARIANT in the environment do not redirect the build" {
    BUILD=$PWD VARIANT=smpi run -0 in_release --dry-run clean
    equal "$output" "rm -rf build"
}

@test "fast math in CFLAGS is overridden" {
    for flags in -Ofast "-O2 -ffinite-math-only" "-O2 -ffast-math"; do
        make -s -C "$ROOT" BUILD="$PWD/fast" CFLAGS="$flags" "$PWD/fast/src/base/gather.o"
    done
    run -1 mpicc -ffinite-math-only -fsyntax-only -I"$ROOT/src" "$ROOT/src/base/gather.c"
    contains "$output" "fast math changes the standard graph"
}
