--#version seal 0.8.0+0.730
--#modules @std @std/args @std/colors @std/datetime @std/env @std/env/vars @std/err @std/json @std/luau
--#modules @std/archive @std/archive/ar @std/archive/deb @std/archive/entry @std/archive/sevenz
--#modules @std/archive/tar @std/archive/zip
--#modules @std/crypt @std/crypt/aes @std/crypt/hash @std/crypt/password @std/crypt/rsa
--#modules @std/fs @std/fs/dir @std/fs/file @std/fs/filesize @std/fs/path
--#modules @std/io @std/io/clear @std/io/colors @std/io/format @std/io/input @std/io/output @std/io/prompt
--#modules @std/net @std/net/http @std/net/http/server @std/net/request @std/net/websocket
--#modules @std/process @std/semver @std/str @std/terminal @std/terminal/cursor @std/thread
--#modules @std/serde @std/serde/base64 @std/serde/bz2 @std/serde/gzip @std/serde/hex @std/serde/json
--#modules @std/serde/lz4 @std/serde/toml @std/serde/url @std/serde/xz @std/serde/yaml @std/serde/zlib
--#modules @std/serde/zstd @std/time @std/time/datetime
--#modules @interop @interop/extern @interop/mlua @interop/standalone
--#modules @internal/reserved_aliases @internal/setup @internal/str
--#optional channel
--#types @std .seal/typedefs/std
--#types @interop .seal/typedefs/interop
--#definitions .seal/typedefs/globals.d.luau
--#install run `seal setup project`
--#marker path .seal

declare _RUNTIME: {
    read name: "seal",
    read version: {
        read display: string,
        read semantic: {
            read major: number,
            read minor: number,
            read patch: number,
            read prerelease: string?,
            read build: string?,
        },
        read git: { read url: string, read commit: string, read branch: string },
    },
    read url: string,
    read extra: {
        --- Whether this build can compile Luau to native code. Android builds cannot.
        read jit: boolean,
        --- Whether this is a debug build of seal.
        read debug: boolean,
    },
}

declare _LUAU: {
    read version: { read display: string, read major: number, read minor: number },
    read url: string,
}

--- The version of seal, without its name.
declare _SEAL_VERSION: string

--- The modules loaded so far, by path.
declare _REQUIRE_CACHE: { [string]: any }

--- Prints its arguments as a warning.
declare function warn<T...>(...: T...)

--- Prints its arguments plainly, and returns them.
declare function p<T...>(...: T...): T...

--- Pretty-prints its arguments, and returns them.
declare function pp<T...>(...: T...): T...

--- Prints its arguments as the host sees them, and returns them.
declare function dp<T...>(...: T...): T...

--- Wraps a function that returns an error value, so that the wrapper throws it instead.
declare function ecall<A...>(callback: (A...) -> ...any): (A...) -> any

--- Where the running code lives on disk.
declare script: {
    --- The file that seal was started with.
    entry_path: string,
    --- The path of the calling file.
    path: (self: any) -> string,
    --- The folder that holds the calling file.
    parent: (self: any, levels: number?) -> string,
    --- The folder of the project that holds the calling file.
    project: (self: any, levels: number?) -> string,
}

--- In a thread started by `@std/thread`, the link to its parent. It is nil in the main thread.
declare channel: any

--- Controls the garbage collector. With "count", it gives the size of the heap in kilobytes.
declare function collectgarbage(option: string?, size: number?): any
