using EpiLang.Cli;

// The algebra is recursive, and the main thread's stack is only 1 MB on some systems.
const int StackSize = 64 << 20;

using var profile = StartupProfile.Start(args);
var exitCode = 0;
var thread = new Thread(() => exitCode = Epic.Run(args, Terminal.OfProcess()), StackSize);
thread.Start();
thread.Join();
return exitCode;
