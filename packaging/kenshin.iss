; The Windows installer. build.py defines Version, Source and Icon.
; It installs for one user, needs no administrator, and never touches a book.

[Setup]
AppId=Kenshin
AppName=Kenshin
AppVersion={#Version}
VersionInfoVersion={#Version}
DefaultDirName={autopf}\Kenshin
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0
ChangesAssociations=yes
DisableProgramGroupPage=yes
ShowLanguageDialog=auto
SetupIconFile={#Icon}
UninstallDisplayIcon={app}\kenshin-window.exe
SolidCompression=yes
WizardStyle=modern

[Languages]
Name: "ja"; MessagesFile: "compiler:Languages\Japanese.isl"
Name: "en"; MessagesFile: "compiler:Default.isl"

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Source}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Kenshin"; Filename: "{app}\kenshin-window.exe"
Name: "{autodesktop}\Kenshin"; Filename: "{app}\kenshin-window.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.kenshin"; ValueType: string; ValueData: "Kenshin.Book"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Kenshin.Book"; ValueType: string; ValueData: "Kenshin"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Kenshin.Book\DefaultIcon"; ValueType: string; ValueData: "{app}\kenshin-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Kenshin.Book\shell\open\command"; ValueType: string; ValueData: """{app}\kenshin-window.exe"" ""%1"""

[Run]
Filename: "{app}\kenshin-window.exe"; Description: "{cm:LaunchProgram,Kenshin}"; Flags: nowait postinstall skipifsilent
