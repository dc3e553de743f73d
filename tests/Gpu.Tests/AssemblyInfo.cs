// The emulator's threads spin at barriers, so its tests take turns. Only CompilationTests runs beside them.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]
