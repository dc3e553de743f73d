// The emulator's threads spin at barriers, so tests that ran side by side would slow each other down.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
