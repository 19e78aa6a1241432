# Sourced by the run scripts of the C examples and the C benchmark, which set $root to the repository first.

# need PACKAGE COMMAND...: stops, naming the Debian package, unless the command succeeds.
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 && return
    echo "$0: $package is missing. On Debian or Ubuntu: sudo apt-get install $package" >&2
    exit 2
}

# has_header COMPILER HEADER [FLAG...]
has_header() {
    echo "#include <$2>" | "$1" "${@:3}" -E -x c -
}

# Sets $native to a folder with libhtm16xx.so and htm16xx.h: HTM16XX_NATIVE if it has them, or else a fresh publish.
find_library() {
    need gcc command -v gcc
    need libc6-dev has_header gcc stdio.h
    if [[ -n ${HTM16XX_NATIVE:-} && -f $HTM16XX_NATIVE/libhtm16xx.so && -f $HTM16XX_NATIVE/htm16xx.h ]]; then
        native=$(CDPATH='' cd -- "$HTM16XX_NATIVE" && pwd)
        return
    fi
    if ! command -v dotnet >/dev/null; then
        echo "$0: the .NET 10 SDK is missing. Install dotnet-sdk-10.0 (on Debian, from Microsoft's package feed)." >&2
        exit 2
    fi
    native=$root/artifacts/native
    echo "Publishing the library into $native" >&2
    (cd "$root" && dotnet publish Simulator.Native -c Release -o "$native" --nologo -v quiet >&2) || exit 2
}

warnings=(-std=c99 -pedantic -Wall -Wextra -Werror)

# build PROGRAM ARGUMENT...: compiles a host program against the library.
build() {
    mkdir -p "$(dirname "$1")"
    gcc "${warnings[@]}" -O2 -I"$native" -o "$@" -L"$native" -lhtm16xx -Xlinker -rpath -Xlinker "$native"
}
