declare module 'virtual:manual' {
  const pages: import('./manual.ts').ManualPage[];
  export default pages;
}
