// Lets TypeScript import any Egg file, whose exports are then of type `any`.
declare module "*.egg";
