--#version eryx 0.712-2f6b945
--#modules @eryx/argparse @eryx/compression/brotli @eryx/compression/bzip2 @eryx/compression/gzip
--#modules @eryx/compression/zip @eryx/compression/zlib @eryx/compression/zstd @eryx/crypto/aes @eryx/crypto/asn1
--#modules @eryx/crypto/camellia @eryx/crypto/chacha20 @eryx/crypto/des @eryx/crypto/hash @eryx/crypto/hmac
--#modules @eryx/crypto/kdf @eryx/crypto/pem @eryx/crypto/rsa @eryx/date @eryx/encoding @eryx/encoding/base32
--#modules @eryx/encoding/base64 @eryx/encoding/base85 @eryx/encoding/csv @eryx/encoding/hex @eryx/encoding/json
--#modules @eryx/encoding/url @eryx/encoding/yaml @eryx/exception @eryx/fs @eryx/gfx @eryx/gfx/font @eryx/gfx/mouse
--#modules @eryx/gfx/particles @eryx/gfx/shader @eryx/gfx/sound @eryx/gfx/texture @eryx/gfx/window @eryx/http
--#modules @eryx/luau @eryx/markdown @eryx/markdown/html @eryx/markdown/parse @eryx/mime @eryx/net @eryx/os
--#modules @eryx/pprint @eryx/signal @eryx/sqlite3 @eryx/stdio @eryx/task @eryx/template @eryx/template/parser
--#modules @eryx/test @eryx/vfs @eryx/xml
-- eryx loads whatever is in its `modules` folder, so that list is not complete.
--#modules @eryx/*
--#install point the alias `eryx` at the `modules` folder beside the eryx executable
--#marker alias eryx

declare _RUNTIME: {
    read name: "eryx",
    read version: {
        read display: string,
        read semantic: nil,
        read git: { read url: string?, read commit: string, read branch: string? },
    },
    read url: string,
    read extra: nil,
}

--- Whether the calling function runs as native code.
declare function is_native(): boolean

--- The folder that holds the running script.
declare _DIR: string

--- The path of the running script.
declare _FILE: string

--- What early builds call `_DIR`.
declare __DIR__: string

--- What early builds call `_FILE`.
declare __FILE__: string
