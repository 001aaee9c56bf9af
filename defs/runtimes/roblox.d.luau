-- luau-ls: runtime roblox
--#version Luau
--#modules @game/*
--#optional plugin PluginManager DebuggerManager
--#signature declare game: DataModel
--#install download https://luau-lsp.pages.dev/type-definitions/globalTypes.d.luau into the project
--#marker path default.project.json
--#marker path sourcemap.json
--#marker pesde roblox
--#marker pesde roblox_server
--#companions lune lute seal eryx zune

-- This file only says which globals exist. Their types come from globalTypes.d.luau.

--- The root of the instance tree.
declare game: any

--- The service that holds the 3D world.
declare workspace: any

--- The instance of the running script.
declare script: any

--- The scheduler: `task.spawn`, `task.wait` and the rest.
declare task: any

--- Writes its arguments to the output as a warning.
declare function warn<T...>(...: T...)

--- The size of the heap in kilobytes. Roblox allows no other option.
declare function collectgarbage(option: "count"): number

declare Axes: any
declare BrickColor: any
declare CFrame: any
declare CatalogSearchParams: any
declare Color3: any
declare ColorSequence: any
declare ColorSequenceKeypoint: any
declare Content: any
declare DateTime: any
declare DebuggerManager: any
declare Delay: any
declare DockWidgetPluginGuiInfo: any
declare ElapsedTime: any
declare Enum: any
declare Faces: any
declare FloatCurveKey: any
declare Font: any
declare Instance: any
declare NumberRange: any
declare NumberSequence: any
declare NumberSequenceKeypoint: any
declare OverlapParams: any
declare Path2DControlPoint: any
declare PathWaypoint: any
declare PhysicalProperties: any
declare PluginManager: any
declare Random: any
declare Ray: any
declare RaycastParams: any
declare Rect: any
declare Region3: any
declare Region3int16: any
declare RotationCurveKey: any
declare Secret: any
declare SecurityCapabilities: any
declare SharedTable: any
declare Stats: any
declare TweenInfo: any
declare UDim: any
declare UDim2: any
declare User: any
declare UserSettings: any
declare ValueCurveKey: any
declare Vector2: any
declare Vector2int16: any
declare Vector3: any
declare Vector3int16: any
declare Version: any
declare Wait: any
declare delay: any
declare elapsedTime: any
declare plugin: any
declare settings: any
declare shared: any
declare spawn: any
declare stats: any
declare tick: any
declare time: any
declare wait: any
