{-# LANGUAGE DeriveFunctor #-}

-- | Countdown over the free monad on the state signature.
module Main (main) where

import Control.Monad.Free (Free (..), liftF)
import System.Environment (getArgs)

data State k = Get (Int -> k) | Put Int k deriving (Functor)

get :: Free State Int
get = liftF (Get id)

put :: Int -> Free State ()
put s = liftF (Put s ())

countdown :: Free State Int
countdown = do
  i <- get
  if i == 0 then pure i else put (i - 1) >> countdown

evalState :: Free State a -> Int -> a
evalState (Pure x) _ = x
evalState (Free (Get k)) s = evalState (k s) s
evalState (Free (Put s k)) _ = evalState k s

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (evalState countdown n)
