global using System.Runtime.CompilerServices;
global using Microsoft.Extensions.Logging;
global using static System.Runtime.CompilerServices.MethodImplOptions;
