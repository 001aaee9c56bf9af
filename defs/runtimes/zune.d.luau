-- luau-ls: runtime zune
--#version zune 0.5.7+0.700
--#version Zune 0.4.2+0.650
--#definitions ~/.zune/typedefs/global/zune.d.luau
--#signature declare zune:
--#install run `zune setup`
--#marker path zune.toml

--- Holds all of zune's libraries. Its own definition file gives their types.
declare zune: any

--- Facts about the running file.
declare _FILE: {
    --- Whether zune was started with this file.
    main: boolean,
}
