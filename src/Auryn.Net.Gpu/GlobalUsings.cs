global using ILGPU;
global using ILGPU.Runtime;
global using GpuInfo = ILGPU.Runtime.Device;
