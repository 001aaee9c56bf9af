--#METADATA#{"CREATABLE_INSTANCES": ["Folder", "Model", "Part", "Decal"], "SERVICES": ["Players", "ReplicatedStorage", "StarterPlayer", "Workspace"]}
-- A toy engine, laid out as Roblox's definitions are.

declare extern type Enum with end
declare extern type EnumItem with
    Name: string
    function IsA(self, enumName: string): boolean
end
declare extern type EnumMaterial extends EnumItem with end
declare extern type EnumMaterial_INTERNAL extends Enum with
    Wood: EnumMaterial
    function GetEnumItems(self): { EnumMaterial }
end
declare extern type EnumAxis extends EnumItem with end
declare extern type EnumAxis_INTERNAL extends Enum with
    X: EnumAxis
end
type ENUM_LIST = { Material: EnumMaterial_INTERNAL, Axis: EnumAxis_INTERNAL }
declare Enum: ENUM_LIST

declare extern type Vector3 with
    X: number
    function Dot(self, other: Vector3): number
end

type RBXScriptSignal = { Connect: (self: RBXScriptSignal, callback: () -> ()) -> () }

declare extern type Object with
    function IsA(self, className: string): boolean
    function GetPropertyChangedSignal(self, property: string): RBXScriptSignal
end
declare extern type Instance extends Object with
    Name: string
    Parent: Instance?
    Destroying: RBXScriptSignal
    function Clone(self): Instance
    function WaitForChild(self, name: string): Instance
    function WaitForChild(self, name: string, seconds: number): Instance?
    function FindFirstChild(self, name: string, deep: boolean?): Instance?
    function FindFirstAncestor(self, name: string): Instance?
    function FindFirstChildOfClass(self, className: string): Instance?
    function FindFirstChildWhichIsA(self, className: string, deep: boolean?): Instance?
    function FindFirstAncestorOfClass(self, className: string): Instance?
    function FindFirstAncestorWhichIsA(self, className: string): Instance?
    function QueryDescendants(self, selector: string): { Instance }
end
declare extern type Folder extends Instance with end
declare extern type Model extends Instance with end
declare extern type Decal extends Instance with end
declare extern type BasePart extends Instance with
    Size: Vector3
    Material: EnumMaterial
end
declare extern type Part extends BasePart with end
declare extern type LuaSourceContainer extends Instance with end
declare extern type Script extends LuaSourceContainer with end
declare extern type ModuleScript extends LuaSourceContainer with end
declare extern type Player extends Instance with end
declare extern type PlayerScripts extends Instance with end
declare extern type Players extends Instance with
    LocalPlayer: Player
end
declare extern type ReplicatedStorage extends Instance with end
declare extern type Workspace extends Model with
    Gravity: number
end
declare extern type DataModel extends Instance with
    Workspace: Workspace
    function GetService(self, className: string): Instance
end

declare Instance: {
    new: (className: string, parent: Instance?) -> Instance,
    fromExisting: (original: Instance) -> Instance,
}
declare game: DataModel
declare workspace: Workspace
declare script: LuaSourceContainer
