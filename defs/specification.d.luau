-- The shapes that the _RUNTIME specification allows. They type the runtimes that no file describes,
-- and every declared or probed `_RUNTIME` is checked against them.

--- Says which runtime is running. Compare its `name` to narrow it to that runtime's own fields.
--- It is frozen, and so is every table inside it.
declare _RUNTIME: {
    --- The runtime's name, always in lowercase.
    read name: string,
    --- The version of the runtime. `_LUAU` has the version of Luau.
    read version: {
        --- The version as text for people, in no fixed format. A runtime may withhold the real one.
        read display: string,
        --- The version as semantic versioning's parts, if the runtime uses them.
        read semantic: {
            --- The 1 of `1.2.3`.
            read major: number,
            --- The 2 of `1.2.3`.
            read minor: number,
            --- The 3 of `1.2.3`.
            read patch: number,
            --- The `rc.1` of `1.2.3-rc.1`.
            read prerelease: string?,
            --- The `linux` of `1.2.3+linux`.
            read build: string?,
        }?,
        --- The git revision that the runtime was built from, if it tells.
        read git: {
            --- Where the repository can be cloned from, unless that is private.
            read url: string?,
            --- The commit's hash.
            read commit: string,
            --- The branch's name, unless that is private.
            read branch: string?,
        }?,
    },
    --- The runtime's home page, documentation or repository.
    read url: string?,
    --- Whatever else the runtime reports about itself. Its keys differ from one runtime to the next.
    read extra: { read [string]: unknown }?,
}

--- Says which Luau the runtime embeds. A runtime need not provide it.
--- It is frozen, and so is every table inside it.
declare _LUAU: {
    --- The version of Luau.
    read version: {
        --- The version as text, such as `0.735`.
        read display: string,
        --- The 0 of `0.735`.
        read major: number,
        --- The 735 of `0.735`.
        read minor: number,
    },
    --- The repository of this Luau: a fork's, if the runtime changes it.
    read url: string?,
}?
